package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/simulator"
	"cantus/internal/transport"
	"cantus/internal/workspace"
)

func (a *app) simulateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Serve the simulated registries on loopback",
		Long: `Serve both simulated registries for other programs, or for several checkouts,
until interrupted. It takes any credentials, and prints the variables that point
the uat and sandbox environments at it.`,
		Example: `  cantus simulate
  cantus simulate --listen 127.0.0.1:8080 --data /tmp/registries.db
  cantus simulate --requests-per-minute 10`,
		Args: cobra.NoArgs,
	}
	options := simulator.Options{Now: a.Clock.Now}
	listen := cmd.Flags().String("listen", "127.0.0.1:0", "the loopback `address`; port 0 is any free one")
	cmd.Flags().StringVar(&options.Path, "data", "", "keep the records in this `file`, and not in memory")
	cmd.Flags().IntVar(&options.RequestsPerMinute, "requests-per-minute", 0, "the ISWC Database's rate limit; 0 is none")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if host, _, err := net.SplitHostPort(*listen); err != nil || !transport.IsLoopback(host) {
			return fmt.Errorf("%q is not a loopback address and port, such as 127.0.0.1:8080; the simulator lets anybody change its records", *listen)
		}
		if options.Path != "" {
			if err := workspace.CheckOutputName(a.dir, options.Path); err != nil {
				return err
			}
		}
		listener, err := net.Listen("tcp", *listen)
		if err != nil {
			return err
		}
		for _, providerType := range workspace.ProviderTypes() {
			if variable := providerType.EndpointVariable; variable != "" {
				a.printf("export %s=http://%s", variable, listener.Addr())
			}
		}
		a.notef("Serving the simulated ISWC Database and SOCAN. Ctrl-C stops.")
		server := &http.Server{Handler: simulator.New(options), ReadHeaderTimeout: time.Minute}
		stopped := make(chan error, 1)
		defer context.AfterFunc(cmd.Context(), func() { stopped <- server.Shutdown(context.Background()) })()
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return <-stopped
	}
	return cmd
}
