package folder

import "strings"

// Obstacle is a reason why a run cannot have a folder. The caller may add
// remedies of its own, such as a flag that chooses another folder.
type Obstacle struct {
	Problem  string
	Remedies []string
	// Taken says that the only obstacle is an earlier run in the folder.
	Taken bool
}

func obstacle(problem string, remedies ...string) error {
	return &Obstacle{Problem: problem, Remedies: remedies}
}

func (o *Obstacle) Error() string {
	separator := ": "
	if strings.Contains(o.Problem, separator) {
		separator = "; "
	}
	return strings.TrimSuffix(o.Problem+separator+strings.Join(o.Remedies, ", or "), separator)
}
