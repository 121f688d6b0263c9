package lscan

import "livescan/devices/internal/sdk"

// library is the functions of L SCAN Essentials that we use.
// All return 0 for success, less for an error and more for a warning.
type library struct {
	*sdk.Library
	started bool
	// reset is 1 while a scanner that found its platen dirty must start afresh.
	reset int32

	initAPI         func() int32 // nil before release 7
	getDeviceCount  func(count *int32) int32
	getDeviceInfo   func(index int32, out *sdk.Record) int32
	initialize      func(index, reset int32, handle *int32) int32
	release         func(handle, standby int32) int32
	isModeAvailable func(handle, imageType, ppi int32, yes *int32) int32
	setMode         func(handle, imageType, ppi, rowOrder int32, options uint32, width, height, x, y *int32) int32
	start           func(handle, fingers int32) int32
	abort           func(handle int32) int32
	isActive        func(handle int32, yes *int32) int32
	takeResultImage func(handle int32) int32
	getBeeper       func(handle int32, kind *int32) int32
	beeper          func(handle, pattern, volume int32) int32
	getKeys         func(handle int32, kind, count *int32, mask *uint32) int32
	setActiveKeys   func(handle int32, mask uint32) int32
	getLEDs         func(handle int32, kind, count *int32, mask *uint32) int32
	setActiveLEDs   func(handle int32, mask uint32) int32
	onDeviceCount   func(callback, context uintptr) int32
	// register holds the function that registers each of callbacks.
	register [len(callbacks)]func(handle int32, callback, context uintptr) int32
}

var callbacks = [...]struct {
	function string
	event    sdk.Event
}{
	{"Main_RegisterCallbackCommunicationBreak", sdk.LinkLost},
	{"Capture_RegisterCallbackPreviewImage", sdk.ShortImagePreview},
	{"Capture_RegisterCallbackObjectCount", sdk.Count},
	{"Capture_RegisterCallbackObjectQuality", sdk.Quality},
	{"Capture_RegisterCallbackTakingResultImage", sdk.UntypedTaking},
	{"Capture_RegisterCallbackAcquisitionComplete", sdk.UntypedTaken},
	{"Capture_RegisterCallbackResultImage", sdk.ShortImageResult},
	{"Capture_RegisterCallbackClearObjectsFromPlaten", sdk.Platen},
	{"Controls_RegisterCallbackKeys", sdk.Keys},
}

func bind(loaded *sdk.Library) sdk.API {
	l := &library{Library: loaded}
	sdk.BindOptional(loaded, "InitAPI", &l.initAPI)
	sdk.Bind(loaded, "Main_GetDeviceCount", &l.getDeviceCount)
	sdk.Bind(loaded, "Main_GetDeviceInfo", &l.getDeviceInfo)
	sdk.Bind(loaded, "Main_Initialize", &l.initialize)
	sdk.Bind(loaded, "Main_Release", &l.release)
	sdk.Bind(loaded, "Main_RegisterCallbackDeviceCount", &l.onDeviceCount)
	sdk.Bind(loaded, "Capture_IsModeAvailable", &l.isModeAvailable)
	sdk.Bind(loaded, "Capture_SetMode", &l.setMode)
	sdk.Bind(loaded, "Capture_Start", &l.start)
	sdk.Bind(loaded, "Capture_Abort", &l.abort)
	sdk.Bind(loaded, "Capture_IsActive", &l.isActive)
	sdk.Bind(loaded, "Capture_TakeResultImage", &l.takeResultImage)
	sdk.Bind(loaded, "Controls_GetAvailableBeeper", &l.getBeeper)
	sdk.Bind(loaded, "Controls_Beeper", &l.beeper)
	sdk.Bind(loaded, "Controls_GetAvailableKeys", &l.getKeys)
	sdk.Bind(loaded, "Controls_SetActiveKeys", &l.setActiveKeys)
	sdk.Bind(loaded, "Controls_GetAvailableLEDs", &l.getLEDs)
	sdk.Bind(loaded, "Controls_SetActiveLEDs", &l.setActiveLEDs)
	for i, callback := range callbacks {
		sdk.Bind(loaded, callback.function, &l.register[i])
	}
	return l
}

func (l *library) List() ([]sdk.Unit, error) {
	if !l.started {
		if l.initAPI != nil {
			if err := l.Failure(l.initAPI()); err != nil {
				return nil, err
			}
		}
		l.onDeviceCount(sdk.Callback(sdk.Arrival), 0)
		l.started = true
	}
	var count int32
	if err := l.Failure(l.getDeviceCount(&count)); err != nil {
		return nil, err
	}
	var units []sdk.Unit
	for index := range count {
		units = append(units, l.describe(index))
	}
	return units, nil
}

func (l *library) describe(index int32) sdk.Unit {
	const serial, typeName, textSize = 0, 128, 128
	var about sdk.Record
	err := l.Failure(l.getDeviceInfo(index, &about))
	return sdk.Unit{Model: about.Text(typeName, textSize), Serial: about.Text(serial, textSize), Err: err}
}
