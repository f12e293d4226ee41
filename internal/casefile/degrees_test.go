package casefile

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAFormulaThatTakesAnAngleForDegreesGetsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"exp(-((lat - 40)/15)^2)": "lat is in radians, but a formula measures it from 40: write 40*deg",
		"exp(-(lon + 90)^2)":      "write 90*deg",
		"abs(lat) < 30":           "write 30*deg",
		"20 < lat":                "write 20*deg",
		"cos(lat*pi/180)":         "lat is in radians already",
		"cos(pi/180*lon)":         "lon is in radians already",
		"cos(lat*deg)":            "lat is in radians already",
	} {
		warnings := load(t, globe, "initial.u="+text).Warnings()
		require.Len(t, warnings, 1, text)
		require.Contains(t, warnings[0], want)
	}
	for _, text := range []string{"lat - 40*deg", "lat/deg - 40", "lat*180/pi > 40", "10 + lat", "10 - lat", "40*lat", "mod(lon + 3*pi, 2*pi)", "cos(lon - 40*t)"} {
		require.Empty(t, load(t, globe, "forcing.force_x="+text).Warnings(), text)
	}
}
