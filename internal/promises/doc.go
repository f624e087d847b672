// Package promises holds no code, only tests of what the project promises as a
// whole: that the exported API and the command line only grow, and that imports
// follow the layers.
package promises
