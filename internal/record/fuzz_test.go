package record_test

import (
	"reflect"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/tollgate/tollgate/internal/record"
)

func fieldsOf(encoded []byte) (fields []record.Field, err error) {
	err = record.Read(encoded, func(f record.Field) error {
		fields = append(fields, f)
		return nil
	})
	return fields, err
}

// The fields that are read come back the same from inside another record, whatever their length.
func FuzzFields(f *testing.F) {
	f.Add([]byte("\x08\x96\x01\x12\x07testing\x1a\x03\x08\x96\x01\x25\x01\x02\x03\x04\x2b\x08\x01\x2c"))
	f.Add(append([]byte("\x0a\x7d"), make([]byte, 125)...))
	f.Fuzz(func(t *testing.T, encoded []byte) {
		fields, err := fieldsOf(encoded)
		if err != nil {
			return
		}
		var w record.Writer
		start := w.Begin(1)
		for _, field := range fields {
			if number := protowire.Number(field.Number); field.Bytes != nil {
				w.AlwaysText(number, field.Text())
			} else {
				w.Always(number, field.Uint)
			}
		}
		w.End(start)
		outer, err := fieldsOf(w.Bytes())
		if err != nil || len(outer) != 1 {
			t.Fatalf("%x has %d fields: %v", w.Bytes(), len(outer), err)
		}
		if again, err := fieldsOf(outer[0].Bytes); err != nil || !reflect.DeepEqual(fields, again) {
			t.Fatalf("%v came back as %v: %v", fields, again, err)
		}
	})
}
