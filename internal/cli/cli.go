// Package cli has the commands of the tollgate binary.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/demo"
	"github.com/tollgate/tollgate/internal/server"
	"github.com/tollgate/tollgate/internal/store"
)

// The variables of the environment. A token has no flag, which any user could see.
const (
	configVariable = "TOLLGATE_CONFIG"
	serverVariable = "TOLLGATE_SERVER"
	tokenVariable  = "TOLLGATE_TOKEN"
)

// packagedConfig is where the .deb puts it.
const packagedConfig = "/etc/tollgate/tollgate.yaml"

// Command returns the root command.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use: "tollgate", Short: "A policy and charging core for broadband and IMS operators",
		SilenceUsage: true, SilenceErrors: true,
	}
	root.PersistentFlags().StringP("config", "c", "", "the config `FILE` (default: $"+configVariable+", or else a server on loopback)")
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Running a server", []*cobra.Command{demoCommand(), initCommand(), checkCommand(), serveCommand(), statusCommand(), tokenCommand(), auditCommand(), backupCommand(), restoreCommand(), changesCommand(), versionCommand()}},
		{"The catalog", []*cobra.Command{applyCommand(), importCommand(), exportCommand(), deleteCommand(), linksCommand(), subscribersCommand(), subscriberCommand()}},
		{"Finding out why", []*cobra.Command{decisionsCommand(), explainCommand(), traceCommand(), decodeCommand()}},
		{"The network", []*cobra.Command{clusterCommand(), peersCommand(), sessionsCommand(), loginsCommand(), routersCommand(), gatewaysCommand(), attachmentsCommand(), rulesCommand()}},
		{"Charging", []*cobra.Command{accountsCommand(), accountCommand(), chargingCommand(), mbmsCommand(), cdrCommand()}},
		{"Testing any server", []*cobra.Command{sendCommand(), loadCommand(), simCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	furnish(root)
	return root
}

// furnish gives each command its examples and its completions.
func furnish(cmd *cobra.Command) {
	for line := range strings.Lines(examples[strings.TrimPrefix(cmd.CommandPath(), "tollgate ")]) {
		cmd.Example += "  " + line
	}
	if addCompletions(cmd); cmd.HasParent() && !cmd.Runnable() { // cobra would print the help for a misspelt word, and succeed
		cmd.Args, cmd.RunE = cobra.NoArgs, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, below := range cmd.Commands() {
		furnish(below)
	}
}

func configPath(cmd *cobra.Command) string {
	return cmp.Or(cmd.Flag("config").Value.String(), os.Getenv(configVariable))
}

func loadConfig(cmd *cobra.Command) (*config.Config, error) { return config.Load(configPath(cmd)) }

// serverURL lets a flag count before the environment.
func serverURL(cmd *cobra.Command) string {
	if flag := cmd.Flag("server"); flag != nil && flag.Changed {
		return flag.Value.String()
	} else if cmd.Flag("config").Changed {
		return ""
	}
	return os.Getenv(serverVariable)
}

// connect finds the server from --server, or else from the config.
func connect(cmd *cobra.Command) (*api.Client, error) {
	address, token := serverURL(cmd), os.Getenv(tokenVariable)
	if address != "" && token == "" {
		return nil, fmt.Errorf("the server at %s needs a token; put it in %s", address, tokenVariable)
	} else if address != "" {
		return api.Dial(address, token)
	}
	c, err := loadConfig(cmd)
	if err != nil { // a server that refused to reload it still runs
		if c = config.Locating(configPath(cmd)); c == nil {
			return nil, err
		}
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", err)
	}
	c.HTTP.Token = cmp.Or(token, c.HTTP.Token)
	client, err := api.NewClient(c)
	if errors.Is(err, api.ErrNoServer) && c.Path == "" && likelyConfig() != "" {
		return nil, fmt.Errorf("%w, as in --config %s", err, likelyConfig())
	}
	return client, err
}

// likelyConfig is one that the operator may have forgotten to name, or "".
func likelyConfig() string {
	for _, path := range []string{"tollgate.yaml", packagedConfig} {
		if _, missing := os.Stat(path); missing == nil {
			return path
		}
	}
	return ""
}

// wordsOf checks that there is an argument for each word after the name in use. One in brackets may be left out.
func wordsOf(use string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if most := strings.Count(use, " "); len(args) > most || len(args) < most-strings.Count(use, "[") {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

// remote makes a command that calls the running server.
func remote(use, short string, run func(*cobra.Command, *api.Client, []string) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Args: wordsOf(use),
		RunE: func(cmd *cobra.Command, args []string) error {
			client, err := connect(cmd)
			if err != nil {
				return err
			}
			return run(cmd, client, args)
		},
	}
	return withServer(withJSON(cmd))
}

func withServer(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().String("server", "", "the `URL` of a server elsewhere, whose token is in $"+tokenVariable+" (default: $"+serverVariable+")")
	return cmd
}

func demoCommand() *cobra.Command {
	var once bool
	cmd := &cobra.Command{
		Use: "demo", Short: "Tour the server, and then keep a simulated town running for the console", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return demo.Run(cmd.Context(), cmd.OutOrStdout(), once) },
	}
	cmd.Flags().BoolVar(&once, "once", false, "exit after the tour, and leave no server running")
	return cmd
}

func versionCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			v := struct {
				Version  string `json:"version"`
				Format   int    `json:"store_format"`
				Go       string `json:"go"`
				Platform string `json:"platform"`
			}{server.Version(), store.FormatVersion, runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
			return tell(cmd, v, nil, "tollgate %s, store format %d, %s %s", v.Version, v.Format, v.Go, v.Platform)
		},
	})
}
