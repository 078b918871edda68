package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tollgate/tollgate/internal/doctest"
)

func TestTheReferenceIsGenerated(t *testing.T) {
	root := Command()
	var page strings.Builder
	for _, group := range root.Groups() {
		var flags flagTable
		fmt.Fprintf(&page, "\n## %s\n\n| Command | Does |\n|---|---|\n", strings.TrimSuffix(group.Title, ":"))
		var visit func(*cobra.Command)
		visit = func(cmd *cobra.Command) {
			name := strings.TrimPrefix(cmd.CommandPath(), "tollgate ")
			page.WriteString(doctest.Row("`"+name+strings.TrimPrefix(cmd.Use, cmd.Name())+"`", cmd.Short))
			cmd.LocalFlags().VisitAll(func(f *pflag.Flag) { flags.add(name, f) })
			for _, below := range cmd.Commands() {
				visit(below)
			}
		}
		for _, cmd := range root.Commands() {
			if cmd.GroupID == group.ID {
				visit(cmd)
			}
		}
		page.WriteString("\n| Of | Flag | Meaning |\n|---|---|---|\n")
		for _, row := range flags {
			page.WriteString(doctest.Row("`"+strings.Join(row.commands, "`, `")+"`", "`"+row.flag+"`", row.meaning))
		}
	}
	doctest.WantGenerated(t, "cli.md", page.String())
}

// A flagTable has one row for a flag that several commands have.
type flagTable []*flagRow

type flagRow struct {
	flag, meaning string
	commands      []string
}

func (t *flagTable) add(command string, f *pflag.Flag) {
	if f.Name == "json" || f.Name == "server" { // the page's own text has these
		return
	}
	value, meaning := pflag.UnquoteUsage(f)
	if value = strings.Replace(value, "string", "text", 1); strings.HasPrefix(value, "uint") || value == "float" {
		value = "n"
	}
	flag := strings.TrimSpace("--" + f.Name + " " + strings.ToUpper(value))
	if f.Shorthand != "" {
		flag = "-" + f.Shorthand + ", " + flag
	}
	if !slices.Contains([]string{"0", "0s", "false", "[]"}, cmp.Or(f.DefValue, "0")) {
		meaning += " (default: `" + f.DefValue + "`)"
	}
	if i := slices.IndexFunc(*t, func(row *flagRow) bool { return row.flag == flag && row.meaning == meaning }); i >= 0 {
		(*t)[i].commands = append((*t)[i].commands, command)
	} else {
		*t = append(*t, &flagRow{flag, meaning, []string{command}})
	}
}
