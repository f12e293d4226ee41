package classic

import (
	"encoding/binary"
	"math"

	"mrswpar/io/netcdf/internal/dataset"
)

// decode fills dst from stored values of a numeric type.
func decode(dst []float64, data []byte, t dataset.Type) {
	order, size := binary.BigEndian, t.Size()
	for i := range dst {
		b := data[i*size:]
		switch t {
		case dataset.Double:
			dst[i] = math.Float64frombits(order.Uint64(b))
		case dataset.Float:
			dst[i] = float64(math.Float32frombits(order.Uint32(b)))
		case dataset.Byte:
			dst[i] = float64(int8(b[0]))
		case dataset.Short:
			dst[i] = float64(int16(order.Uint16(b)))
		case dataset.Int:
			dst[i] = float64(int32(order.Uint32(b)))
		case dataset.Int64:
			dst[i] = float64(int64(order.Uint64(b)))
		case dataset.Ubyte:
			dst[i] = float64(b[0])
		case dataset.Ushort:
			dst[i] = float64(order.Uint16(b))
		case dataset.Uint:
			dst[i] = float64(order.Uint32(b))
		case dataset.Uint64:
			dst[i] = float64(order.Uint64(b))
		case dataset.Char, dataset.String:
			panic("classic: text cannot be decoded as numbers")
		}
	}
}

// AppendDoubles appends values as they are stored in a double variable.
func AppendDoubles(data []byte, values []float64) []byte {
	for _, value := range values {
		data = binary.BigEndian.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

// AppendFloats appends values as they are stored in a float variable.
func AppendFloats(data []byte, values []float64) []byte {
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, math.Float32bits(float32(value)))
	}
	return data
}
