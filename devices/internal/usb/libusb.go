package usb

import (
	"cmp"
	"context"
	"encoding/binary"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"github.com/ebitengine/purego"

	"livescan/devices"
	"livescan/devices/internal/dynlib"
	"livescan/internal/sys/message"
)

// libusb is the library's functions, each without its prefix, and our one context.
type libusb struct {
	context  uintptr
	callback uintptr

	init            func(context *uintptr) int32
	getDeviceList   func(context uintptr, list **uintptr) int
	freeDeviceList  func(list *uintptr, unref int32)
	getDescriptor   func(device uintptr, descriptor *[18]byte) int32
	getBusNumber    func(device uintptr) uint8
	getAddress      func(device uintptr) uint8
	open            func(device uintptr, handle *uintptr) int32
	close           func(handle uintptr)
	claimInterface  func(handle uintptr, iface int32) int32
	controlTransfer func(handle uintptr, kind, request uint8, value, index uint16,
		data *byte, length uint16, millis uint32) int32
	allocTransfer  func(isoPackets int32) *transfer
	freeTransfer   func(*transfer)
	submitTransfer func(*transfer) int32
	cancelTransfer func(*transfer) int32
	handleEvents   func(context uintptr, timeout *syscall.Timeval, completed *int32) int32
}

// transfer has the layout of struct libusb_transfer.
type transfer struct {
	handle                       uintptr
	_, endpoint, kind            uint8
	_                            uint32 // timeout: none
	status, length, actualLength int32
	callback                     uintptr
	completed                    *int32 // user data
	buffer                       *byte
	_                            int32
}

var loadLibusb = sync.OnceValues(func() (*libusb, error) {
	names := map[string]string{"windows": "libusb-1.0.dll", "darwin": "libusb-1.0.dylib"}
	library, err := dynlib.Open(cmp.Or(names[runtime.GOOS], "libusb-1.0.so.0"))
	if err != nil {
		return nil, ErrNoLibrary
	}
	l := &libusb{}
	dynlib.Bind(library, "libusb_init", &l.init)
	dynlib.Bind(library, "libusb_get_device_list", &l.getDeviceList)
	dynlib.Bind(library, "libusb_free_device_list", &l.freeDeviceList)
	dynlib.Bind(library, "libusb_get_device_descriptor", &l.getDescriptor)
	dynlib.Bind(library, "libusb_get_bus_number", &l.getBusNumber)
	dynlib.Bind(library, "libusb_get_device_address", &l.getAddress)
	dynlib.Bind(library, "libusb_open", &l.open)
	dynlib.Bind(library, "libusb_close", &l.close)
	dynlib.Bind(library, "libusb_claim_interface", &l.claimInterface)
	dynlib.Bind(library, "libusb_control_transfer", &l.controlTransfer)
	dynlib.Bind(library, "libusb_alloc_transfer", &l.allocTransfer)
	dynlib.Bind(library, "libusb_free_transfer", &l.freeTransfer)
	dynlib.Bind(library, "libusb_submit_transfer", &l.submitTransfer)
	dynlib.Bind(library, "libusb_cancel_transfer", &l.cancelTransfer)
	dynlib.Bind(library, "libusb_handle_events_timeout_completed", &l.handleEvents)
	if library.Err() != nil {
		return nil, ErrNoLibrary
	}
	l.callback = purego.NewCallback(func(t *transfer) uintptr {
		atomic.StoreInt32(t.completed, 1)
		return 0
	})
	return l, failure(l.init(&l.context))
})

// The error codes of libusb that have a meaning for the officer.
const (
	errorIO           = -1
	errorAccess       = -3
	errorNoDevice     = -4
	errorNotFound     = -5
	errorBusy         = -6
	errorTimeout      = -7
	errorNotSupported = -12
)

// failure returns the error for a return value, or nil if it is not negative.
func failure(code int32) error {
	switch {
	case code >= 0:
		return nil
	case code == errorNoDevice, code == errorIO: // a pulled cable shows as either
		return devices.ErrUnplugged
	case code == errorTimeout:
		return devices.ErrTimeout
	case code == errorBusy:
		return devices.ErrBusy
	case runtime.GOOS == "windows" && (code == errorAccess || code == errorNotFound || code == errorNotSupported):
		return ErrNoWinUSB
	case code == errorAccess:
		return ErrAccess
	}
	return message.Errorf("USB failed with libusb error %d. Unplug the scanner and plug it in again.", code)
}

// System is the real ports. It loads libusb when first used.
type System struct{}

// each calls visit for every attached device.
func (l *libusb) each(visit func(device uintptr, address Address)) error {
	var list *uintptr
	count := l.getDeviceList(l.context, &list)
	if count < 0 {
		return failure(int32(count))
	}
	defer l.freeDeviceList(list, 1)
	for _, device := range unsafe.Slice(list, count) {
		var descriptor [18]byte
		if l.getDescriptor(device, &descriptor) == 0 {
			id := ID{binary.NativeEndian.Uint16(descriptor[8:]), binary.NativeEndian.Uint16(descriptor[10:])}
			visit(device, Address{id, l.getBusNumber(device), l.getAddress(device)})
		}
	}
	return nil
}

// List implements Host.
func (System) List() ([]Address, error) {
	l, err := loadLibusb()
	if err != nil {
		return nil, err
	}
	var all []Address
	err = l.each(func(_ uintptr, address Address) { all = append(all, address) })
	slices.SortFunc(all, func(a, b Address) int {
		return cmp.Or(cmp.Compare(a.Bus, b.Bus), cmp.Compare(a.Number, b.Number))
	})
	return all, err
}

// Open implements Host.
func (System) Open(wanted Address) (Device, error) {
	l, err := loadLibusb()
	if err != nil {
		return nil, err
	}
	opened, code := &handle{lib: l}, int32(errorNoDevice)
	err = l.each(func(device uintptr, address Address) {
		if address == wanted {
			code = l.open(device, &opened.pointer)
		}
	})
	if err = cmp.Or(err, failure(code)); err != nil {
		return nil, err
	}
	return opened, nil
}

// handle is an open device.
type handle struct {
	lib     *libusb
	pointer uintptr
}

func (h *handle) Claim(iface int) error {
	return failure(h.lib.claimInterface(h.pointer, int32(iface)))
}

// Close also gives up what was claimed.
func (h *handle) Close() error {
	h.lib.close(h.pointer)
	return nil
}

func (h *handle) ControlIn(setup Setup, data []byte) error  { return h.control(0xc0, setup, data) }
func (h *handle) ControlOut(setup Setup, data []byte) error { return h.control(0x40, setup, data) }

func (h *handle) control(kind uint8, setup Setup, data []byte) error {
	n := h.lib.controlTransfer(h.pointer, kind, setup.Request, setup.Value, setup.Index,
		unsafe.SliceData(data), uint16(len(data)), uint32(Timeout.Milliseconds()))
	if n >= 0 && int(n) != len(data) {
		return devices.ErrShortFrame
	}
	return failure(n)
}

func (h *handle) Bulk(endpoint uint8, buffer []byte) (Read, error) {
	const bulk = 2
	return h.submit(bulk, endpoint, buffer)
}

func (h *handle) Interrupt(endpoint uint8, buffer []byte) (Read, error) {
	const interrupt = 3
	return h.submit(interrupt, endpoint, buffer)
}

// pending is a submitted transfer. Its flag and buffer stay pinned while libusb holds them.
type pending struct {
	lib       *libusb
	transfer  *transfer
	completed *int32
	pinner    runtime.Pinner
}

func (h *handle) submit(kind, endpoint uint8, buffer []byte) (Read, error) {
	const errorNoMemory = -11
	p := &pending{lib: h.lib, transfer: h.lib.allocTransfer(0), completed: new(int32)}
	if p.transfer == nil {
		return nil, failure(errorNoMemory)
	}
	p.pinner.Pin(p.completed)
	p.pinner.Pin(&buffer[0])
	t := p.transfer
	t.handle, t.endpoint, t.kind, t.callback = h.pointer, endpoint, kind, h.lib.callback
	t.buffer, t.length, t.completed = &buffer[0], int32(len(buffer)), p.completed
	if err := failure(h.lib.submitTransfer(t)); err != nil {
		p.free()
		return nil, err
	}
	return p, nil
}

func (p *pending) free() {
	p.lib.freeTransfer(p.transfer)
	p.pinner.Unpin()
}

// Wait runs libusb's event loop itself, in slices short enough to notice that ctx has ended.
func (p *pending) Wait(ctx context.Context) (int, error) {
	const slice, statusCompleted = 50 * time.Millisecond, 0
	defer p.free()
	canceled := false
	for atomic.LoadInt32(p.completed) == 0 {
		if ctx.Err() != nil && !canceled {
			canceled = true
			p.lib.cancelTransfer(p.transfer) // fails only if the transfer is over already
		}
		timeout := syscall.NsecToTimeval(slice.Nanoseconds())
		p.lib.handleEvents(p.lib.context, &timeout, p.completed)
	}
	switch {
	case canceled:
		return 0, context.Cause(ctx)
	case p.transfer.status != statusCompleted:
		// After an error, a stall or an overflow the device needs opening anew, as after unplugging.
		return 0, devices.ErrUnplugged
	}
	return int(p.transfer.actualLength), nil
}
