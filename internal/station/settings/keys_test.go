package settings

import (
	"fmt"
	"strings"
	"testing"
)

func TestEveryValueCanBeSetFromItsOwnText(t *testing.T) {
	s := Default()
	s.Defaults = map[string]string{"RET": "Y"}
	s.Delivery.Put(Destination, "", Place{Name: "State"})
	s.Delivery.Destinations[0].Password = "never shown"
	before := s.Values()
	for _, v := range before {
		if err := s.Set(v.Key, v.Text); err != nil || strings.Contains(v.Key, ".password") &&
			v.Key != "access.passwords" {
			t.Errorf("%s: %v", v.Key, err)
		}
	}
	for _, v := range []Value{{"Display.Text-Scale", "1,25"}, {"display.sounds", "Off"}, {"defaults.ret", ""},
		{"delivery.destination.1.url", "/drop"}} {
		if err := s.Set(v.Key, v.Text); err != nil {
			t.Error(err)
		}
	}
	want := "[{display.text_scale 1.25} {display.sounds false} {delivery.destination.1.url /drop} {defaults.RET }]"
	if got := fmt.Sprint(Changed(before, s.Values())); got != want {
		t.Errorf("changed %s, want %s", got, want)
	}
}

func TestSetNamesTheFault(t *testing.T) {
	for v, want := range map[Value]string{
		{"agency.oir", "x"}: "no setting", {"version", "2"}: "no setting", {"agency", "x"}: "no setting",
		{"agency.station", "1.5"}: "whole number", {"display.sounds", "maybe"}: "true or false",
	} {
		s := Default()
		if err := s.Set(v.Key, v.Text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v: got %v", v, err)
		}
	}
}
