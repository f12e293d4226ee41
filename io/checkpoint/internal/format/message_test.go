package format

import (
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"mrswpar/internal/testkit"
	"mrswpar/io/checkpoint/internal/pb"
)

func generated(h Header) *pb.Header {
	m := &pb.Header{
		CaseToml: []byte(h.Case), Name: []byte(h.Name), Program: h.Program, Kernel: h.Kernel,
		Columns: h.Columns, Rows: h.Rows, Step: h.Step, Time: h.Time, Dt: h.DT,
		Frames: h.Frames, HistoryBytes: h.HistoryBytes, ProbeBytes: h.ProbeBytes,
	}
	for _, array := range h.Arrays {
		m.Arrays = append(m.Arrays, &pb.Array{Name: array.Name, Checksum: &array.Checksum})
	}
	for _, output := range h.Outputs {
		m.Outputs = append(m.Outputs, &pb.Output{Name: output.Name, Length: output.Length})
	}
	return m
}

func TestHeaderHasTheBytesThatItsSchemaGives(t *testing.T) {
	require.Equal(t, outputsField, new(pb.Header).ProtoReflect().Descriptor().Fields().Len(), "the schema has changed")
	testkit.Check(t, func(t *rapid.T) {
		h := rapid.Make[Header]().Draw(t, "header")
		want, err := proto.MarshalOptions{Deterministic: true}.Marshal(generated(h))
		require.NoError(t, err)
		require.Equal(t, string(want), string(h.marshal()))

		later := protowire.AppendString(protowire.AppendTag(want, 99, protowire.BytesType), "from a later version")
		var read Header
		require.True(t, read.unmarshal(later))
		require.True(t, proto.Equal(generated(h), generated(read)))
		require.False(t, new(Header).unmarshal(later[:len(later)-1]))
	})
}
