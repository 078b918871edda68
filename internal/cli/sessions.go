package cli

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
)

func sessionsCommand() *cobra.Command {
	cmd := listCommand("sessions")
	cmd.Short = "List, show and abort sessions"
	cmd.AddCommand(listCommand("list"), showCommand(), abortCommand())
	return cmd
}

func listCommand(use string) *cobra.Command {
	var filter api.SessionFilter
	var asJSON bool
	cmd := remote(use, "List sessions, oldest first", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		lines := json.NewEncoder(cmd.OutOrStdout())
		t := newTable(cmd.OutOrStdout(), "SESSION", "ON", "SUBSCRIBER", "LINK", "UP", "DOWN", "STARTED")
		for s, err := range client.Sessions(cmd.Context(), filter) {
			if err == nil && asJSON {
				err = lines.Encode(s)
			} else if err == nil {
				t.row(s.ID, s.Interface, s.Subscriber, s.Link, s.Reserved.Up.String(), s.Reserved.Down.String(), s.Started.Format(time.RFC3339))
			}
			if err != nil {
				return err
			}
		}
		if asJSON {
			return nil
		}
		return t.Flush()
	})
	cmd.Flags().StringVar(&filter.Subscriber, "subscriber", "", "only those of this subscriber")
	cmd.Flags().StringVar(&filter.Link, "link", "", "only those on this link or below it")
	cmd.Flags().StringVar(&filter.Origin, "origin", "", "only those of this Origin-Host")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON line for each")
	return cmd
}

func showCommand() *cobra.Command {
	return remote("show SESSION-ID", "Print a session with its media", func(cmd *cobra.Command, client *api.Client, args []string) error {
		session, err := client.Session(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		out := json.NewEncoder(cmd.OutOrStdout())
		out.SetIndent("", "  ")
		return out.Encode(session)
	})
}

func abortCommand() *cobra.Command {
	var component uint32
	cmd := remote("abort SESSION-ID", "Free a session's bandwidth, and tell its client", func(cmd *cobra.Command, client *api.Client, args []string) error {
		if cmd.Flag("media").Changed {
			session, err := client.ReleaseComponent(cmd.Context(), args[0], component)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "released media component %d of %s's session\n", component, session.Subscriber)
			}
			return err
		}
		session, err := client.Abort(cmd.Context(), args[0])
		if err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "aborted %s's session of %v\n", session.Subscriber, session.Reserved)
		}
		return err
	})
	cmd.Flags().Uint32Var(&component, "media", 0, "release only the media component with this `NUMBER`")
	return cmd
}

func peersCommand() *cobra.Command {
	return remote("peers", "List the connected Diameter peers", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		list, err := client.Peers(cmd.Context())
		if err != nil {
			return err
		}
		t := newTable(cmd.OutOrStdout(), "HOST", "ADDRESS", "STATE", "PRODUCT", "SINCE")
		for _, p := range list.Peers {
			t.row(p.Host, p.Address, string(p.State), p.Product, p.Since.Format(time.RFC3339))
		}
		return t.Flush()
	})
}

func auditCommand() *cobra.Command {
	return remote("audit", "Recount every total from the store", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		report, err := client.Audit(cmd.Context())
		if err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		for _, note := range report.Notes {
			fmt.Fprintln(out, "note:", note)
		}
		for _, fault := range report.Faults {
			fmt.Fprintln(out, "fault:", fault)
		}
		if len(report.Faults) > 0 {
			return fmt.Errorf("memory and the store disagree in %d places; a restart rebuilds memory from the store", len(report.Faults))
		}
		fmt.Fprintf(out, "clean: %d sessions on %d links\n", report.Sessions, report.Links)
		return nil
	})
}
