package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

const repository = "../.."

func readPage(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(repository, name))
	require.NoError(t, err)
	return string(text)
}

// follow does what a page's blocks say, in order, in an empty folder. A TOML block goes to the case file last
// named before it. If the block is a [perturbation], it replaces the one at the end of that file. The Makefile's
// targets are only looked up, since one of them runs this test.
func follow(t *testing.T, page string) (dir, printed string) {
	t.Parallel()
	root, err := filepath.Abs(repository)
	require.NoError(t, err)
	script := fmt.Sprintf(`
		go() { test "$1 $2" = "run ./cmd/mrswpar"; shift 2; mrswpar "$@"; }
		make() { command make -C %q --dry-run "$@" >/dev/null; }
		PATH=%q:$PATH
	`, root, filepath.Dir(os.Getenv(programVariable)))
	var file string
	var quoted []string // what the page says that the commands print
	for _, block := range regexp.MustCompile("(?s)`([\\w-]+\\.toml)`|\n```(\\w+)\n(.*?)```").FindAllStringSubmatch(readPage(t, page), -1) {
		switch language, text := block[2], block[3]; {
		case block[1] != "":
			file = block[1]
		case language == "sh":
			if strings.Contains(text, "mpirun") {
				script += fmt.Sprintf("mpirun() { command %s \"$@\"; }\n", strings.Join(testkit.Launchers()[0].Words(t), " "))
			}
			script += text
		case language == "toml" && strings.HasPrefix(text, "[perturbation]"):
			script += fmt.Sprintf("sed '/^.perturbation/,$d' %[1]s >rest; cat rest - >%[1]s <<'END'\n%sEND\n", file, text)
			quoted = append(quoted, text)
		case language == "toml":
			script += fmt.Sprintf("cat >%s <<'END'\n%sEND\n", file, text)
		case language == "text" && strings.HasPrefix(text, "wavenumber"):
			quoted = append(quoted, text)
		}
	}
	command := exec.CommandContext(t.Context(), "bash", "-ec", script)
	command.Dir = t.TempDir()
	out, err := command.CombinedOutput()
	require.NoError(t, err, string(out))
	assert.NotContains(t, string(out), "warning:")
	modesError := regexp.MustCompile(`(?m) +\de-\d+$`) // near round-off, so it differs between processors
	for _, text := range quoted {
		assert.Contains(t, modesError.ReplaceAllString(string(out), ""), modesError.ReplaceAllString(text, ""))
	}
	return command.Dir, string(out)
}

func TestTheReadmesCommandsWork(t *testing.T) {
	dir, _ := follow(t, "README.md")
	assert.FileExists(t, filepath.Join(dir, "shear-layer", "plot.png"))
}

func TestTheReadmesGoRuns(t *testing.T) {
	t.Parallel()
	_, rest, found := strings.Cut(readPage(t, "README.md"), "```go\n")
	require.True(t, found)
	body, _, _ := strings.Cut(rest, "```")
	const head = `package main; import ("context"; "fmt"; "log"; "slices"; "mrswpar")`
	path := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(path, []byte(head+"\nfunc main() {\n"+body+"}\n"), 0o600))
	out, err := exec.CommandContext(t.Context(), "go", "run", path).CombinedOutput()
	require.NoError(t, err, string(out))
	assert.Regexp(t, `^least depth: \d\.\d+\n$`, string(out))
}

func TestTheTutorialsCommandsWork(t *testing.T) {
	dir, printed := follow(t, "docs/tutorial.md")
	assert.Contains(t, printed, "status 75")
	assert.Contains(t, printed, "the same")
	assert.Regexp(t, `48×192 +\S+ +(3\.[5-9]|4\.)`, printed, "the rate of convergence")
	rates := amplitudeRates(t, printed)
	require.Len(t, rates, 2)
	assert.InEpsilon(t, 0.1301, rates[0], 0.01, "the shear layer's rate from the linearised equations")
	assert.InEpsilon(t, 0.04741, rates[1], 0.01, "the tachocline's")
	for _, picture := range []string{"scaling/scaling.png", "dispersion.png", "growth.png", "dye.png", "tipping.gif"} {
		assert.FileExists(t, filepath.Join(dir, picture))
	}
}

// amplitudeRates finds what plot --growth has printed.
func amplitudeRates(t *testing.T, printed string) (rates []float64) {
	for _, match := range regexp.MustCompile(`or (\S+) for its square root`).FindAllStringSubmatch(printed, -1) {
		rate, err := strconv.ParseFloat(match[1], 64)
		require.NoError(t, err)
		rates = append(rates, rate)
	}
	return rates
}

func TestTheCommandsOfThePageOnModesWork(t *testing.T) {
	_, printed := follow(t, "docs/modes.md")
	assert.Contains(t, printed, "0.1395574")
}

func TestTheCommandsOfThePageOnTheSphereWork(t *testing.T) {
	dir, _ := follow(t, "docs/sphere.md")
	assert.FileExists(t, filepath.Join(dir, "globe", "plot.png"))
}

func TestTheCommandsOfThePageOnPlottingWork(t *testing.T) {
	_, printed := follow(t, "docs/plotting.md")
	assert.InEpsilon(t, 0.1396, amplitudeRates(t, printed)[0], 0.01, "the rate from the linearised equations")
	quoted := regexp.MustCompile(`(?m)^64×64 .*`).FindString(readPage(t, "docs/plotting.md"))
	require.NotEmpty(t, quoted)
	assert.Contains(t, printed, quoted)
}

func TestTheCommandsOfThePageOnClustersWork(t *testing.T) {
	_, printed := follow(t, "docs/clusters.md")
	assert.Regexp(t, `(?s)stopped for --walltime.*status 75.*finished at step`, printed)
}

func anchors(page string) (list []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(strings.ToLower(page), -1) {
		list = append(list, strings.ReplaceAll(regexp.MustCompile(`[^\pL\d _-]`).ReplaceAllString(heading[1], ""), " ", "-"))
	}
	return list
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	require.NoError(t, err)
	readme := readPage(t, "README.md")
	for _, page := range append(pages, filepath.Join(repository, "README.md")) {
		name, err := filepath.Rel(repository, page)
		require.NoError(t, err)
		assert.True(t, name == "README.md" || strings.Contains(readme, "("+name+")"), "the README does not list %s", name)
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(readPage(t, name), -1) {
			target := name
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(name), link[1])
			}
			if assert.FileExists(t, filepath.Join(repository, target), name) && link[2] != "" {
				assert.Contains(t, anchors(readPage(t, target)), link[2], name)
			}
		}
	}
}

func TestImportsRunDownTheArchitecturesTable(t *testing.T) {
	var order []string
	for _, row := range regexp.MustCompile("(?m)^\\| (`.*`) \\|").FindAllStringSubmatch(readPage(t, "docs/architecture.md"), -1) {
		cell, _, _ := strings.Cut(row[1], " |")
		order = append(order, strings.Split(strings.ReplaceAll(cell, "`", ""), ", ")...)
	}
	place := func(path string) int {
		return slices.IndexFunc(order, func(listed string) bool {
			return path == listed || strings.HasPrefix(path+"/", "mrswpar/"+listed+"/") // the root package is listed as mrswpar
		})
	}
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "mrswpar/...").Output()
	require.NoError(t, err)
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		require.GreaterOrEqual(t, place(paths[0]), 0, "the table lacks %s", paths[0])
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported+"/", "mrswpar/") {
				assert.LessOrEqual(t, place(paths[0]), place(imported), "%s imports %s", paths[0], imported)
			}
		}
	}
}
