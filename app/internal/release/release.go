// Package release names this build, and finds what its package put beside it.
package release

// Version is the one in FyneApp.toml; a test keeps the two equal.
const Version = "0.1.0"
