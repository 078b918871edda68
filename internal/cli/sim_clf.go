package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/sim/clf"
)

func clfCommand() *cobra.Command {
	var server target
	var own peer.Config
	cmd := &cobra.Command{
		Use: "clf", Short: "Play a CLF on e4", Args: cobra.NoArgs,
		Long:    "Play a CLF against the RACF of --config, or any other.\nIt reads commands from standard input, one to a line:\n\n" + clf.ScriptHelp,
		Example: `  printf 'attach 100.64.0.9 ge-1/0/0.101 qos=audio:128:128\nlookup 100.64.0.9\n' | tollgate sim clf`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			rule, realm, err := server.resolve(c)
			if err != nil {
				return err
			}
			own.Rules, own.TLS, own.Log = []peer.Rule{rule}, c.TLS, warnings(cmd)
			connecting, cancel := context.WithTimeout(cmd.Context(), connectTime)
			defer cancel()
			say := printer(cmd)
			player, err := clf.Connect(connecting, own, realm, say)
			if err != nil {
				return err
			}
			defer player.Close()
			_, err = sim.Obey(cmd.Context(), cmd.InOrStdin(), say, player.Run)
			return err
		},
	}
	server.addFlags(cmd)
	cmd.Flags().StringVar(&own.Host, "host", "clf."+sim.Realm, "the CLF's Origin-Host")
	cmd.Flags().StringVar(&own.Realm, "realm", sim.Realm, "the CLF's Origin-Realm")
	return cmd
}
