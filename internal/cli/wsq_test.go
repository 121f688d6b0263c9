package cli

import (
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"livescan/internal/cli/wsqcmd"
)

// The shortcut reads the usual command lines by itself, and must read them as cobra does.
func TestShortcutReadsFlagsAsTheWholeCommandLineDoes(t *testing.T) {
	for _, line := range []string{
		"encode -o out a.png", "encode a.png -o=out b.png --sync", "encode --output out --bitrate 2.25 --ppi=0x1f4 a",
		"encode --bitrate=-1 --ppi -5 -o a -o --sync b", "encode", "decode --output=x=y --format PGM a.wsq",
		"decode --json a.wsq --home h -o out",
	} {
		words := strings.Fields(line)
		got, ok := wsqcmd.Parse(append([]string{"wsq"}, words...))
		e, want := &env{}, wsqcmd.Request{Decode: words[0] == "decode"}
		command := map[bool]func(*env, *wsqcmd.Request) *cobra.Command{
			false: wsqEncodeCommand, true: wsqDecodeCommand}[want.Decode](e, &want)
		rootCommand(e, nil).AddCommand(command)
		err := command.ParseFlags(words[1:])
		want.Files, want.JSON = append(want.Files, command.Flags().Args()...), e.json
		if !ok || err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the shortcut reads %+v (%v), and cobra %+v (%v)", line, got, ok, want, err)
		}
	}
}

func TestShortcutDeclinesWhatIsUnusual(t *testing.T) {
	for _, line := range []string{
		"", "wsq", "wsq help", "--json wsq encode a", "wsq encode --help", "wsq encode a -h b", "wsq encode a -o",
		"wsq encode -oout a", "wsq encode -- -a", "wsq encode -o= a", "wsq encode --bitrate fast a", "wsq encode - a",
		"wsq encode --format pgm a", "wsq decode --ppi 500 a", "wsq decode --json=false a", "wsq encode --ppi 1.5 a",
	} {
		if request, ok := wsqcmd.Parse(strings.Fields(line)); ok {
			t.Errorf("%q is read as %+v", line, request)
		}
	}
}
