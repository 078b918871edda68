package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/roster"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// open takes - for standard input. The size is negative if it is not known.
func open(cmd *cobra.Command, path string) (content io.ReadCloser, size int64, err error) {
	if path == "-" {
		return io.NopCloser(cmd.InOrStdin()), -1, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	switch info, err := file.Stat(); {
	case err != nil, info.IsDir():
		return nil, 0, errors.Join(fmt.Errorf("%s is not a file", path), file.Close())
	case info.Mode().IsRegular():
		return file, info.Size(), nil
	}
	return file, -1, nil
}

// readYAML leaves it to the parser to refuse one that is too large.
func readYAML(cmd *cobra.Command, path string) ([]byte, error) {
	if path != "-" {
		return yamlfile.Read(path)
	}
	return io.ReadAll(io.LimitReader(cmd.InOrStdin(), yamlfile.MaxSize+1))
}

func addEditFlags(cmd *cobra.Command, from *api.Source) {
	cmd.Flags().BoolVar(&from.DryRun, "dry-run", false, "show the difference, and change nothing")
	cmd.Flags().BoolVar(&from.Move, "move", false, "let subscribers and accounts go to another zone with their records; every node then starts again")
}

// editing returns once the server is back, if the change has had it start again.
func editing(cmd *cobra.Command, client *api.Client, from api.Source, edit func() (api.Applied, error)) (api.Applied, error) {
	if !from.Move || from.DryRun {
		return edit()
	}
	before, err := client.Overview(cmd.Context())
	if err != nil {
		return api.Applied{}, err
	}
	applied, err := edit()
	if err == nil && applied.Moved > 0 {
		err = awaitRestart(cmd, before.Started)
	}
	return applied, err
}

func applyCommand() *cobra.Command {
	var prune bool
	var from api.Source
	cmd := remote("apply FILE", "Add to or update the catalog from YAML or JSON, all or nothing", func(cmd *cobra.Command, client *api.Client, args []string) error {
		content, err := readYAML(cmd, args[0])
		if from.File = args[0]; err != nil {
			return err
		}
		applied, err := editing(cmd, client, from, func() (api.Applied, error) { return client.Apply(cmd.Context(), from, content, prune) })
		return printApplied(cmd, applied, from.DryRun, err)
	})
	cmd.Flags().BoolVar(&prune, "prune", false, "take the file as the whole catalog: remove what it leaves out, and end the sessions concerned")
	addEditFlags(cmd, &from)
	return cmd
}

func addRosterFlags(cmd *cobra.Command, o *roster.Options) {
	cmd.Flags().StringVar(&o.Decimal, "decimal", "", "point or comma, if the amounts do not tell")
	cmd.Flags().StringArrayVar(&o.Ignore, "ignore", nil, "the `HEADING` of a column to pass over; may be repeated")
}

func importCommand() *cobra.Command {
	var from api.Source
	var options roster.Options
	cmd := remote("import FILE", "Add or update subscribers from CSV, all or nothing", func(cmd *cobra.Command, client *api.Client, args []string) error {
		content, size, err := open(cmd, args[0])
		if from.File = args[0]; err != nil {
			return err
		}
		defer content.Close()
		if size > roster.MaxSize {
			return roster.TooLarge(args[0])
		}
		bar := newBar(cmd, 100)
		bar.Describe("sending")
		applied, err := editing(cmd, client, from, func() (api.Applied, error) {
			return client.Import(cmd.Context(), from, options, content, size, func(percent int, stage string) {
				bar.Describe(inert(stage))
				_ = bar.Set(percent) // a bar that cannot be drawn is no reason to stop
			})
		})
		if _ = bar.Finish(); api.IsInDoubt(err) {
			return fmt.Errorf("%w; it was imported whole or not at all, and is safe to repeat", err)
		}
		return printApplied(cmd, applied, from.DryRun, err)
	})
	cmd.Long = "Add or update subscribers from CSV, all or nothing. An empty cell leaves its field as it is.\nThe columns, of which only name is needed, are:\n\n  " + strings.Join(roster.Headings(), " ")
	addEditFlags(cmd, &from)
	addRosterFlags(cmd, &options)
	return withProgress(cmd)
}

// A counter counts what passes through it.
type counter struct {
	io.Writer
	count int
}

func (c *counter) Write(b []byte) (int, error) {
	c.count += len(b)
	return c.Writer.Write(b)
}

func exportCommand() *cobra.Command {
	var what api.Export
	cmd := remote("export", "Print the catalog, in a form that apply or import takes back", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		if err := yamlfile.OneOf(what.Format, "yaml", "json", "csv"); err != nil {
			return fmt.Errorf("--format: %w", err)
		} else if wantsJSON(cmd) {
			what.Format = "json"
		}
		out := &counter{Writer: cmd.OutOrStdout()}
		err := client.Export(cmd.Context(), out, what)
		if out.count > yamlfile.MaxSize && what.Format != "csv" {
			fmt.Fprintf(cmd.ErrOrStderr(), "This is more than the %d MiB that apply takes. To load it again, export with --no-subscribers, and then with --format csv.\n", yamlfile.MaxSize>>20)
		}
		return err
	})
	cmd.Flags().StringVar(&what.Format, "format", "yaml", "yaml, json, or csv for the subscribers alone")
	cmd.Flags().BoolVar(&what.NoSubscribers, "no-subscribers", false, "leave out all but those that CSV cannot hold, such as with bundles")
	return cmd
}

func deleteCommand() *cobra.Command {
	return remote("delete KIND NAME", "Remove an entry from the catalog, and end the sessions concerned", func(cmd *cobra.Command, client *api.Client, args []string) error {
		applied, err := client.Remove(cmd.Context(), args[0], args[1])
		return printApplied(cmd, applied, false, err)
	})
}

func printApplied(cmd *cobra.Command, a api.Applied, dryRun bool, err error) error {
	return present(cmd, a, err, func(out io.Writer) error {
		for _, d := range a.Differences {
			fmt.Fprintln(out, inert(d.String()))
		}
		if a.UnusedBalances > 0 {
			fmt.Fprintf(out, "note: %d opening balances have no effect, since their accounts exist; use `tollgate account topup` or `adjust`\n", a.UnusedBalances)
		}
		if a.Moved > 0 && dryRun {
			fmt.Fprintf(out, "note: %d subscribers or accounts would go to another zone, which needs --move\n", a.Moved)
		} else if a.Moved > 0 {
			fmt.Fprintf(out, "%d subscribers or accounts have gone to another zone\n", a.Moved)
		}
		if !dryRun {
			_, err := fmt.Fprintln(out, a.Summary)
			return err
		}
		if more := a.Added + a.Updated + a.Removed - len(a.Differences); more > 0 {
			fmt.Fprintf(out, "and %d more\n", more)
		}
		_, err := fmt.Fprintf(out, "dry run: %d to add, %d to update, %d to remove, %d unchanged\n", a.Added, a.Updated, a.Removed, a.Unchanged)
		return err
	})
}

// first is an argument that may have been left out.
func first(args []string) string { return append(args, "")[0] }

func linksCommand() *cobra.Command {
	return listing("links [TEXT]", "List the links and their use",
		func(ctx context.Context, client *api.Client, args []string) iter.Seq2[api.LinkStatus, error] {
			return client.Links(ctx, first(args))
		},
		[]string{"LINK", "PARENT", "UP", "DOWN"}, func(l api.LinkStatus) []string {
			return []string{l.Name, l.Parent, fmt.Sprintf("%v of %v", l.Reserved.Up, l.Up), fmt.Sprintf("%v of %v", l.Reserved.Down, l.Down)}
		})
}
