// Package cli has the commands of the tollgate binary.
package cli

import (
	"fmt"
	"io"
	"log/slog"
	"runtime"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/demo"
	"github.com/tollgate/tollgate/internal/server"
	"github.com/tollgate/tollgate/internal/store"
)

// Command returns the root command.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use: "tollgate", Short: "A policy and charging core for broadband and IMS operators",
		SilenceUsage: true, SilenceErrors: true,
	}
	root.PersistentFlags().StringP("config", "c", "", "the config `FILE`; without one, a server on loopback")
	root.AddCommand(serveCommand(), applyCommand(), deleteCommand(), linksCommand(), sessionsCommand(), peersCommand(),
		auditCommand(), demoCommand(), versionCommand())
	return root
}

func loadConfig(cmd *cobra.Command) (*config.Config, error) {
	return config.Load(cmd.Flag("config").Value.String())
}

// remote makes a command that calls the running server. Its arguments are the
// words after the name in use.
func remote(use, short string, run func(*cobra.Command, *api.Client, []string) error) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != strings.Count(use, " ") {
				return fmt.Errorf("usage: %s", cmd.UseLine())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			client, err := api.NewClient(c)
			if err != nil {
				return err
			}
			return run(cmd, client, args)
		},
	}
}

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Run the server", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			var level slog.Level
			if err := level.UnmarshalText([]byte(c.Log.Level)); err != nil {
				return err
			}
			options := &slog.HandlerOptions{Level: level, ReplaceAttr: asText}
			var handler slog.Handler = slog.NewTextHandler(cmd.ErrOrStderr(), options)
			if c.Log.Format == "json" {
				handler = slog.NewJSONHandler(cmd.ErrOrStderr(), options)
			}
			return server.Run(cmd.Context(), c, slog.New(handler))
		},
	}
}

// asText logs a value by its name in JSON too, as it is in text.
func asText(_ []string, a slog.Attr) slog.Attr {
	if a.Value.Kind() != slog.KindAny {
		return a
	}
	if named, ok := a.Value.Any().(fmt.Stringer); ok {
		return slog.String(a.Key, named.String())
	}
	return a
}

func demoCommand() *cobra.Command {
	var once bool
	cmd := &cobra.Command{
		Use: "demo", Short: "Tour the server on a sample network", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return demo.Run(cmd.Context(), cmd.OutOrStdout(), once) },
	}
	cmd.Flags().BoolVar(&once, "once", false, "exit after the tour, and leave no server running")
	return cmd
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			fmt.Fprintf(cmd.OutOrStdout(), "tollgate %s, store format %d, %s %s/%s\n", server.Version(), store.FormatVersion, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}

// A table prints aligned columns.
type table struct{ *tabwriter.Writer }

func newTable(out io.Writer, headings ...string) table {
	t := table{tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)}
	t.row(headings...)
	return t
}

// row quotes a cell that could move the cursor, since peers choose some of them.
func (t table) row(cells ...string) {
	for i, cell := range cells {
		if cell == "" {
			cells[i] = "-"
		} else if strings.ContainsFunc(cell, func(r rune) bool { return !unicode.IsPrint(r) }) {
			cells[i] = strconv.Quote(cell)
		}
	}
	fmt.Fprintln(t, strings.Join(cells, "\t"))
}
