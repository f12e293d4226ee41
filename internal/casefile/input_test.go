package casefile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestUntidyFilesGiveTheCleanResult(t *testing.T) {
	const clean = jet + "[scheme]\nbalanced = false\nform = \"global\"\n"
	var texts []string
	for _, change := range [][]string{
		{"\n", "\r\n"}, {"\n", "\r"}, {"200", "200.0"}, {"200", "2e2"}, {"200", `"0.6/0.003"`}, {"^", "**"},
		{"[grid]", "[GRID]", "nx", "Nx", "[define]", "[Define]", "global", "GLOBAL", "false", "False"},
	} {
		texts = append(texts, strings.NewReplacer(change...).Replace(clean))
	}
	for _, saved := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		text, err := saved.NewEncoder().String(clean)
		require.NoError(t, err)
		texts = append(texts, text)
	}
	for _, text := range texts {
		require.Equal(t, meaning(load(t, clean)), meaning(load(t, text)), "%q", text)
	}
}

func TestGuessedCodePageIsReportedIfItMatters(t *testing.T) {
	c := load(t, "title = 'à 30\xb0'\n"+line)
	require.Equal(t, "à 30°", c.Title)
	require.Len(t, c.Warnings(), 1)
	require.Empty(t, load(t, "# 30\xb0\n"+line).Warnings())
	require.Empty(t, load(t, jet).Warnings())
	_, err := tryLoad(line + "define.'\xa6\xd2' = 1") // σ in GBK
	require.ErrorContains(t, err, "not UTF-8")
}

func TestBadFiles(t *testing.T) {
	// Each is appended to a case that ends in [time], on line 13.
	for text, want := range map[string]string{
		"cfl = 4":                           "jet.toml:14: time.cfl = 4: must be at most 0.5",
		"cfl = '2*width'":                   `jet.toml:14: time.cfl = "2*width": must be at most 0.5, but comes to 4`,
		"[physics]\nbetta = 1":              "jet.toml:15: unknown key physics.betta: did you mean physics.beta?",
		"theta = 1":                         "unknown key time.theta: did you mean scheme.theta?",
		"[phisics]":                         "jet.toml:14: unknown table phisics: did you mean physics?",
		"[[probes]]":                        "did you mean probe?",
		"END = 2":                           "jet.toml:14: time.end is given twice, here and on line 13",
		"cfl = 0,25":                        "jet.toml:14: cfl = 0,25: this looks like a decimal comma",
		"[output]\ntimes = [0,5, 1]":        "jet.toml:15: output.times = [0,5, 1]: this looks like a decimal comma",
		"integrator = “ssprk2”":             "jet.toml:14: integrator = “ssprk2”: “ is a curly quote",
		"integrator = ssprk2":               "in quotes",
		"dt = 1/3":                          "in quotes",
		"dt = .5":                           "a digit on each side",
		"dt =\u00a01":                       "U+00A0",
		"dt = nan":                          "jet.toml:14: time.dt = nan: must be a finite number",
		"dt = true":                         "must be a number",
		"dt = [1,":                          "jet.toml:14: dt = [1,: not valid TOML",
		"dt = 1\ncfl = 0.1":                 "jet.toml:14: time.dt = 1: cannot be given with time.cfl",
		"[define]\na = 'b'\nb = 'a'":        `jet.toml:16: define.b = "a": circular definition: a -> b -> a`,
		"[define]\nk='f'\n[physics]\nf='k'": `jet.toml:17: physics.f = "k": circular definition: k -> f -> k`,
		"[define]\ng = 9.81":                "jet.toml:15: define.g = 9.81: the name g is reserved",
		"[define]\nidle = 'Width'":          "jet.toml:15: define.idle = \"Width\": unknown name Width: did you mean width?",
		"[probe]\nname = 'a'\nx = 9":        "jet.toml:16: probe.x = 9: must lie in the domain",
		"[[probe]]\nname = 'a'\nx= 0":       "jet.toml:14: probe.y is missing",
		"[[probe]]\nz = 0":                  "jet.toml:15: unknown key probe.z",
		"[[physics]]":                       "must be a table",
		"dt = 1d-3":                         "jet.toml:14: dt = 1d-3: 1d-3 is not a number here: write 1e-3",
		"[output]\ntimes = [1.0D0, 2]":      "write 1.0e0",
		"[define]\nσ = 1":                   `jet.toml:15: σ = 1: quote the name, as in "σ"`,
		"[define]\n  tau_ρ0=1":              `as in "tau_ρ0"`,
		"[derived]\nx = { a = 1, Ω = 2 }":   `as in "Ω"`,
		"[größe]":                           "jet.toml:14: [größe]: not valid TOML: ö is not allowed outside quotes",
		"dt = 1 µs":                         "in quotes",
		"dt = 1\x1b":                        "jet.toml:14: the byte 0x1B in column 7",
		"\x00\x01":                          "not a text file",
	} {
		_, err := tryLoad(jet + text)
		require.ErrorContains(t, err, want, text)
	}
	_, err := tryLoad("")
	require.EqualError(t, err, "jet.toml: grid.y is missing: give the south and north edges")
}

func TestAStrayZeroIsNotTakenForUTF16(t *testing.T) {
	for text, column := range map[string]string{"\x00" + jet: "1", "#\x00\n" + jet: "2", "\x00\x00\x00" + line: "1", "\x00": "1", "CDF\x00": "4"} {
		_, err := tryLoad(text)
		require.ErrorContains(t, err, "jet.toml:1: the byte 0x00 in column "+column)
	}
}

func TestTextStaysAsTyped(t *testing.T) {
	for _, typed := range []string{"1.10", "1e3", "1_000", "0x1F", "+7", "007", "true", "[1.50]", "2020-01-02", "inf"} {
		c := load(t, jet, "title="+typed, "initial.h.file=a.nc")
		require.Equal(t, typed, c.Title)
		require.Equal(t, typed, load(t, c.TOML()).Title)
	}
	c := load(t, load(t, "title = 1.10\n"+line, "probe=[{name=0.50, y=0.5}]", "initial.h.file=1.0", "initial.h.variable=2.50", "units.time=1e3").TOML())
	path, variable, _, _ := c.Initial.H.File()
	require.Equal(t, []string{"1.10", "0.50", "/data/1.0", "2.50", "1e3"}, []string{c.Title, c.Probes[0].Name, path, variable, c.Units.Time})
}

func TestTildeIsTheHomeFolder(t *testing.T) {
	t.Setenv("HOME", "/home/me")
	for typed, want := range map[string]string{"~/a.nc": "/home/me/a.nc", "~a.nc": "/data/~a.nc", "b/~/a.nc": "/data/b/~/a.nc"} {
		path, _, _, _ := load(t, jet, "initial.h.file="+typed).Initial.H.File()
		require.Equal(t, want, path)
	}
}

func TestBadOverrides(t *testing.T) {
	requireRefusals(t, jet, map[string]string{
		"time.cfl=4": "--set time.cfl=4: must be at most 0.5", "time.cfl": "table.key=value", "nx=3": "did you mean grid.nx?",
		"time.end=": "time.end is missing", "initial.h=": "depth is missing", "grid.nx=": "grid.nx is missing",
		"time.end=0,5": "decimal point", "output.times=0,5": "decimal comma", "time.end=y": "one number", "time.end=1/0": "finite",
		"grid.nx=2": "at least 3", "grid.nx=3.5": "whole", "grid.nx=1e30": "at most", "grid.nx=1e9 grid.ny=1e9": "1e+18 cells",
		"grid.x=[1,0]": "lower edge", "grid.x=1": "two numbers", "grid.x=[1e20,1.00000000000001e20]": "double precision",
		"grid.ny=1/dy": "circular", "physics.g=0": "positive", "scheme.theta=3": "at most 2",
		"define.widht=1":   "no formula of this case uses that name; they use r, width",
		"scheme.form=both": "must be local or global", "scheme.variant=sharp scheme.balanced=false": "needs scheme.balanced",
		"scheme.balanced=false scheme.transverse=weno": "minmod", "boundary.west=periodic": "both or neither",
		"boundary.north=periodic": "both or neither", "boundary.y=periodic physics.beta=1": "not periodic",
		"initial.head_y=1 initial.v=1": "takes u, hv, hb", "initial.head_x=1 initial.a=y": "takes v, hu, ha",
		"initial.branch=shallow": "applies only", "initial.h=start.nc": "file =", "initial.h.variable=h": "must name a file",
		"initial.h.path=a.nc": "unknown key initial.h.path", "forcing.drag=-1": "negative", "forcing.relaxation=1": "h_target",
		"forcing.h_target=1": "needs forcing.relaxation", "forcing.resistivity=0.1": "sharp",
		"output.fields=vorticty": "did you mean vorticity?", "output.coarsen=4": "divide grid.ny = 10",
		"output.every=1e-9": "frames", "time.dt=1e-300": "steps", "checkpoint.every=15": "unit",
		"average.from=1": "average.fields", "average.fields=h average.from=2 average.to=1": "later",
		"probe.x=1": "whole list", "probe=[{name='a',x=0,y=0},{name='a',x=1,y=0}]": "another probe",
	})
	requireRefusals(t, line, map[string]string{
		"initial.h=x": "1-D", "initial.head_x=1": "head_y", "initial.flux_function=y": "2-D", "boundary.x=wall": "boundary.y",
		"output.fields=Px": "no x", "average.fields=Rx2": "no x",
	})
}

// Whatever the input, Load gives a one-line error or a case that survives being written out.
func FuzzLoad(f *testing.F) {
	f.Add(jet, "initial.u={file='a.nc',time=2}")
	f.Add(jet+"[[probe]]\nname='a'\nx=0\ny=0\n[output]\ntimes=[1,'2']\nfields='h'", "define.width=min(g,dx)")
	f.Add(stirred, "derived.q=twice*Py")
	f.Add(globe, "grid.lat=[0,90]")
	f.Add(dyed, "tracers.age.source.file=a.nc")
	f.Add(line, "checkpoint.every=1-12:00")
	f.Fuzz(func(t *testing.T, text, set string) {
		c, err := tryLoad(text, set)
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		again := load(t, c.TOML())
		require.Equal(t, meaning(c), meaning(again))
		require.Equal(t, c.TOML(), again.TOML())
	})
}
