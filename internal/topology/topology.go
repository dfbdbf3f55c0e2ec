// Package topology has the form in which the engines for points exchange trees.
package topology

// Topology is a binary tree over k points, as k-1 merges. Nodes 0 to k-1 are the
// points; node k+i joins the two earlier nodes of merge i. A point at which the
// tree branches is a leaf on an edge of length zero.
type Topology [][2]int32
