package finding

import (
	"encoding/json"
	"testing"

	"livescan/nistbuild/finger"
)

func TestJSONKeepsTheScriptContract(t *testing.T) {
	for want, list := range map[string]List{
		`[]`: nil,
		`[{"severity":"error","code":"E0002","field":"2.022","message":"bad 7"}]`: {Errorf("E0002", "bad %d", 7).
			InField("2.022")},
		`[{"severity":"warning","code":"L0008","position":3,"message":"faint"}]`: {Warnf("L0008", "faint").
			At(finger.RightMiddle)},
	} {
		got, err := json.Marshal(list)
		if err != nil || string(got) != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func TestWarningsAreNotErrors(t *testing.T) {
	list := List{Warnf("a", "advice")}
	if list.HasErrors() {
		t.Error("a warning counted as an error")
	}
	if list = append(list, Errorf("b", "stop")); len(list.Errors()) != 1 || !list.HasErrors() {
		t.Errorf("errors = %v, want the one error", list.Errors())
	}
}
