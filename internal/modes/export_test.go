package modes

// FindWithin is Find with another limit on the order of a survey's matrix, so that a test can reach it quickly.
var FindWithin = find
