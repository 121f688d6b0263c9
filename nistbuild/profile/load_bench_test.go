package profile

import "testing"

func BenchmarkLoad(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				loaded.Clear()
				if _, err := Load(name); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
