package roster

import (
	"strings"
	"testing"
)

func TestAFileIsBounded(t *testing.T) {
	if _, err := Read("crm.csv", strings.NewReader(clean), 512<<20+1, Options{}); err == nil || !strings.Contains(err.Error(), "larger than 512 MiB") {
		t.Errorf("a large file gives %v", err)
	}
	if _, err := importInto(withNetwork(t), strings.Repeat("title\n", 49)+clean, Options{}); err != nil {
		t.Error(err)
	}
	for want, text := range map[string]string{
		"more than 5000000 rows":    "name\n" + strings.Repeat("\n", 5_000_001),
		"none of the first 50 rows": strings.Repeat("title\n", 50) + clean,
		"and 980 more":              "name,plan\n" + strings.Repeat("short\n", 2000),
	} {
		if _, err := importInto(withNetwork(t), text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %s", err, want)
		}
	}
}
