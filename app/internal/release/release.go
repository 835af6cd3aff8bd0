// Package release names this build.
package release

// Version is the one in FyneApp.toml; a test keeps the two equal.
const Version = "0.1.0"

// ID is the application's name to the system, and its settings' folder. It never changes.
const ID = "org.rummage.Rummage"
