package resume

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
)

// setting is one key of a case, with its value as TOML. An empty value means that the key is left out.
type setting struct{ key, value string }

// settingsOf lists the keys of a case in order, all but its title.
func settingsOf(c *casefile.Case) (settings []setting) {
	table, probes := "", 0
	for line := range strings.SplitSeq(c.TOML(), "\n") {
		switch {
		case line == "[[probe]]": // numbered, or two could trade places unnoticed
			probes++
			table = fmt.Sprintf("probe[%d]", probes)
		case strings.HasPrefix(line, "["):
			table = strings.Trim(line, "[]")
		case table != "" && line != "" && !strings.HasPrefix(line, "#"):
			key, value, _ := strings.Cut(line, " = ")
			settings = append(settings, setting{table + "." + key, value})
		}
	}
	return settings
}

// changes lists the settings that turn one case into another.
func changes(before, after *casefile.Case) (changed []setting) {
	unmatched := map[string]string{}
	for _, s := range settingsOf(before) {
		unmatched[s.key] = s.value
	}
	for _, s := range settingsOf(after) {
		if unmatched[s.key] != s.value {
			changed = append(changed, s)
		}
		delete(unmatched, s.key)
	}
	for _, s := range settingsOf(before) {
		if _, dropped := unmatched[s.key]; dropped {
			changed = append(changed, setting{key: s.key})
		}
	}
	return changed
}

// checkSameCase makes sure that c differs from the folder's case only in what a run may change
// once it has started. goOn is the remedy for a user who wants the folder's run instead.
func (f Folder) checkSameCase(before, c *casefile.Case, goOn string) error {
	const replace = "use --overwrite in place of --continue to replace it"
	changed := changes(before, c)
	k := slices.IndexFunc(changed, func(s setting) bool { return casefile.CheckResumable([]string{s.key + "="}) != nil })
	if k < 0 {
		return nil
	}
	if s := changed[k]; s.value != "" {
		return fmt.Errorf("%s = %s: the run in %s was not started with that: %s, or %s", s.key, s.value, f.Dir, goOn, replace)
	}
	had := settingsOf(before)
	s := had[slices.IndexFunc(had, func(s setting) bool { return s.key == changed[k].key })]
	return fmt.Errorf("the run in %s was started with %s = %s, which the case now lacks: %s, or %s", f.Dir, s.key, s.value, goOn, replace)
}

// Command is the one that resumes a folder's run with some settings. It can be pasted into a shell.
func Command(dir string, sets ...string) string {
	if strings.HasPrefix(dir, "-") { // it would be taken for a flag
		dir = "./" + dir
	}
	command := "mrswpar resume " + disk.ShellWord(dir)
	for _, set := range sets {
		command += " --set " + disk.ShellWord(set)
	}
	return command
}

// StepRule describes, for a message, how a case chooses its time steps.
func StepRule(c *casefile.Case) string {
	if c.Time.DT > 0 {
		return fmt.Sprintf("time.dt = %g", c.Time.DT)
	}
	return fmt.Sprintf("time.cfl = %g", c.Time.CFL)
}
