package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

func applyCommand() *cobra.Command {
	var prune bool
	cmd := remote("apply FILE", "Add to or update the catalog from YAML or JSON, all or nothing", func(cmd *cobra.Command, client *api.Client, args []string) error {
		content, err := yamlfile.Read(args[0])
		if err != nil {
			return err
		}
		summary, err := client.Apply(cmd.Context(), args[0], content, prune)
		return printSummary(cmd, summary, err)
	})
	cmd.Flags().BoolVar(&prune, "prune", false, "take the file as the whole catalog: remove what it leaves out, and end the sessions concerned")
	return cmd
}

func deleteCommand() *cobra.Command {
	cmd := remote("delete KIND NAME", "Remove an entry from the catalog, and end the sessions concerned", func(cmd *cobra.Command, client *api.Client, args []string) error {
		summary, err := client.Remove(cmd.Context(), args[0], args[1])
		return printSummary(cmd, summary, err)
	})
	cmd.Example = "  tollgate delete subscriber alice"
	return cmd
}

func printSummary(cmd *cobra.Command, s catalog.Summary, err error) error {
	if err == nil {
		fmt.Fprintf(cmd.OutOrStdout(), "catalog version %d: %d added, %d updated, %d removed, %d unchanged\n", s.Version, s.Added, s.Updated, s.Removed, s.Unchanged)
	}
	return err
}

func linksCommand() *cobra.Command {
	return remote("links", "List the links and their use", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		list, err := client.Links(cmd.Context())
		if err != nil {
			return err
		}
		t := newTable(cmd.OutOrStdout(), "LINK", "PARENT", "UP", "DOWN")
		for _, l := range list.Links {
			t.row(l.Name, l.Parent, fmt.Sprintf("%v of %v", l.Reserved.Up, l.Up), fmt.Sprintf("%v of %v", l.Reserved.Down, l.Down))
		}
		return t.Flush()
	})
}
