package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/operators"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("operator", "Manage who may sign in to the window",
			operatorAdd(e), operatorList(e), operatorChange(e), operatorPasswd(e), operatorUnlock(e), operatorRemove(e),
			operatorEnroll(e), operatorResetFactor(e))
	})
}

// oneOperator does not quote a second argument, which may be a password.
func oneOperator(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("Name one user ID, and never a password: see '%s --help'.", cmd.CommandPath())
	}
	return nil
}

func roleOf(typed string) operators.Role {
	if typed = strings.ToLower(typed); typed == "admin" {
		return operators.Administrator
	}
	return operators.Role(typed)
}

const temporaryUsage = "the operator must change the password at the next sign-in"

func operatorAdd(e *env) *cobra.Command {
	var o operators.Operator
	var role string
	command := &cobra.Command{
		Use: "add ID --name NAME", Short: "Add an operator", Args: oneOperator,
		Long: `Adds an operator. The password is asked for on the terminal, or read from the first
line of standard input. The name goes on each booking as the official taking the prints.`,
		Example: `  livescan operator add jdoe --name "Jane Doe" --role administrator
  livescan operator add 4417 --name "Sam Roe" --temporary < password.txt`,
		RunE: e.asAdmin(func(ctx context.Context, admin station.Admin, args []string) (err error) {
			o.ID, o.Name, o.Role = args[0], cmp.Or(o.Name, args[0]), roleOf(role)
			if o, err = o.Tidied(); err != nil {
				return err
			}
			password, err := e.readSecret(ctx, "Password", true)
			if err != nil {
				return err
			}
			return e.showOperator(admin, o.ID, admin.AddOperator(o, password))
		}),
	}
	command.Flags().StringVar(&o.Name, "name", "", "the operator's `name` (default the ID)")
	command.Flags().StringVar(&role, "role", string(operators.Officer), "officer or administrator")
	command.Flags().BoolVar(&o.Temporary, "temporary", false, temporaryUsage)
	return command
}

func operatorList(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the operators", Args: cobra.NoArgs, Example: "  livescan operator list --json",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
			all, err := admin.Operators()
			if err != nil {
				return err
			}
			for _, o := range all {
				e.printOperator(o)
			}
			return e.printJSON(all)
		}),
	}
}

func operatorChange(e *env) *cobra.Command {
	var name, role string
	command := &cobra.Command{
		Use: "change ID", Short: "Change an operator's name or role", Args: oneOperator,
		Example: "  livescan operator change 4417 --role administrator",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			o, err := admin.Operator(args[0])
			if err != nil {
				return err
			}
			return e.showOperator(admin, o.ID,
				admin.ChangeOperator(o.ID, cmp.Or(name, o.Name), cmp.Or(roleOf(role), o.Role)))
		}),
	}
	command.Flags().StringVar(&name, "name", "", "the new `name`")
	command.Flags().StringVar(&role, "role", "", "officer or administrator")
	command.MarkFlagsOneRequired("name", "role")
	return command
}

func operatorPasswd(e *env) *cobra.Command {
	var temporary bool
	command := &cobra.Command{
		Use: "passwd ID", Short: "Set an operator's password", Args: oneOperator,
		Long: `Sets a new password without asking for the old one, and unlocks the account. This is the
way back in when the only administrator has forgotten the password. It is logged.`,
		Example: "  livescan operator passwd jdoe",
		RunE: e.asAdmin(func(ctx context.Context, admin station.Admin, args []string) error {
			o, err := admin.Operator(args[0])
			if err != nil {
				return err
			}
			password, err := e.readSecret(ctx, "New password", true)
			if err != nil {
				return err
			}
			return e.showOperator(admin, o.ID, admin.SetPassword(o.ID, password, temporary))
		}),
	}
	command.Flags().BoolVar(&temporary, "temporary", false, temporaryUsage)
	return command
}

func operatorUnlock(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "unlock ID", Short: "End a lockout after wrong passwords or codes", Args: oneOperator,
		Example: "  livescan operator unlock jdoe",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			return e.showOperator(admin, args[0], admin.Unlock(args[0]))
		}),
	}
}

func operatorRemove(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "remove ID", Short: "Remove an operator; the audit log keeps what they did", Args: oneOperator,
		Example: "  livescan operator remove 4417",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			if err := admin.RemoveOperator(args[0]); err != nil {
				return err
			}
			return e.printJSON(map[string]string{"removed": operators.CanonicalID(args[0])})
		}),
	}
}

// showOperator ends a command by showing the account as it now stands, unless its change failed.
func (e *env) showOperator(admin station.Admin, id string, failure error) error {
	if failure != nil {
		return failure
	}
	o, err := admin.Operator(id)
	if err != nil {
		return err
	}
	e.printOperator(o)
	return e.printJSON(o)
}

func (e *env) printOperator(o operators.Operator) {
	state := "active"
	if o.Locked(time.Now()) {
		state = "locked"
	} else if o.Temporary {
		state = "temporary"
	}
	factor := ""
	if o.Enrolled() {
		factor = fmt.Sprintf("  (second factor; recovery codes left: %d)", o.RecoveryCodes)
	}
	e.printf("%-16s %-13s %-9s %s%s", o.ID, o.Role, state, o.Name, factor)
}
