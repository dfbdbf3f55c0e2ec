// Package prefault maps the first pages of the heap in one system call, where the
// inits of the command's libraries would otherwise fault them in one at a time.
//
// Importing it is enough. Go initialises a package as soon as its imports allow,
// so this one must import nothing that comes later than syscall.
package prefault
