package outboxview

import (
	"context"
	"strings"

	"livescan/internal/station/delivery"
	"livescan/ui/internal/kit"
)

// StartCourier sends and collects in the background until ctx ends. Closing the shell waits for it.
func StartCourier(ctx context.Context, shell *kit.Shell) *delivery.Courier {
	news := kit.NewLatest(shell, func(struct{}) {
		if ctx.Err() == nil {
			shell.OutboxChanged()
		}
	})
	courier := delivery.NewCourier(shell.Station, func() { news.Put(struct{}{}) })
	shell.Work(func() error {
		courier.Run(ctx)
		return nil
	}, nil)
	return courier
}

// Problems returns what keeps the courier from its work, or "".
func Problems(courier *delivery.Courier) string {
	var lines []string
	for _, problem := range courier.Problems() {
		first, _, _ := strings.Cut(kit.ErrorText(problem), "\n")
		lines = append(lines, first)
	}
	return strings.Join(lines, "\n")
}
