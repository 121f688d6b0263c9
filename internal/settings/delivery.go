package settings

// Delivery says where transactions go and where responses come from.
type Delivery struct{}
