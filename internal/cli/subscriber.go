package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
)

func subscriberCommand() *cobra.Command {
	cmd := showing("subscriber NAME", "Show a subscriber, or change what it gets", (*api.Client).Subscriber)
	add := func(use, short string, send func(context.Context, *api.Client, []string) (api.SubscriberStatus, error)) {
		cmd.AddCommand(remote(use, short, func(cmd *cobra.Command, client *api.Client, args []string) error {
			status, err := send(cmd.Context(), client, args)
			if err != nil {
				return err
			}
			return printJSON(cmd, status)
		}))
	}
	add("plan NAME PLAN", "Change the plan", func(ctx context.Context, client *api.Client, args []string) (api.SubscriberStatus, error) {
		return client.ChangeSubscriber(ctx, args[0], api.SubscriberChange{Plan: &args[1]})
	})
	add("suspend NAME", "Give it the plan's suspended_services, or log it out", func(ctx context.Context, client *api.Client, args []string) (api.SubscriberStatus, error) {
		return client.ChangeSubscriber(ctx, args[0], api.SubscriberChange{Suspended: new(true)})
	})
	add("resume NAME", "Undo suspend", func(ctx context.Context, client *api.Client, args []string) (api.SubscriberStatus, error) {
		return client.ChangeSubscriber(ctx, args[0], api.SubscriberChange{Suspended: new(false)})
	})
	add("add NAME SERVICE UNTIL", "Add a service for a time such as 2h, or until a date", func(ctx context.Context, client *api.Client, args []string) (api.SubscriberStatus, error) {
		until, notTime := parseTime(args[2])
		if length, err := time.ParseDuration(args[2]); err == nil {
			until = time.Now().Add(length)
		} else if notTime != nil {
			return api.SubscriberStatus{}, fmt.Errorf("%w, or a length such as 90m or 48h", notTime)
		}
		return client.AddService(ctx, args[0], args[1], until)
	})
	add("remove NAME SERVICE", "Take an added service away", func(ctx context.Context, client *api.Client, args []string) (api.SubscriberStatus, error) {
		return client.RemoveService(ctx, args[0], args[1])
	})
	cmd.AddCommand(showing("reset-usage NAME", "Start its caps afresh", (*api.Client).ResetUsage))
	return cmd
}
