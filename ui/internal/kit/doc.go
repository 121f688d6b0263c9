// Package kit holds what every screen shares: the shell that shows pages and
// runs background work, the theme, translation, and widgets sized for gloves.
//
// Fyne gives a bare function key only to the focused widget, so screens use
// this package's Button, Entry, Choice and Check, which pass on the keys that
// they do not use. A focusable widget of a screen's own calls PassKey.
package kit
