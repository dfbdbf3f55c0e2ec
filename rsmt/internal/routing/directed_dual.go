package routing

type prizeDual struct{}
