// Package com calls Windows's COM objects, with no cgo. On other systems it is empty.
package com
