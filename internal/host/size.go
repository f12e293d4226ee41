package host

import "fmt"

// Size words a number of bytes.
func Size(bytes int64) string {
	value, units := float64(bytes)/1e3, []string{"kB", "MB", "GB", "TB", "PB"}
	for value >= 999.5 && len(units) > 1 {
		value, units = value/1e3, units[1:]
	}
	return fmt.Sprintf("%.3g %s", value, units[0])
}
