// Command rummage is a desktop explorer for game archives.
package main

import (
	"os"

	"rummage/app"
)

func main() { os.Exit(app.Main(os.Args[1:])) }
