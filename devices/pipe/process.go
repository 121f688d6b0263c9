package pipe

import (
	"bufio"
	"encoding/json"
	"errors"
	"image"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"time"

	"livescan/devices"
	"livescan/internal/sys/message"
)

// answersVariable gives a host the descriptor or handle to answer on. A maker's library may print on standard output.
const answersVariable = "LIVESCAN_ANSWERS"

// Host is the main function of a program that NewHosted starts. Started in another way, it answers on standard output.
func Host(driver devices.Driver) error {
	signal.Ignore(os.Interrupt) // livescan gets it too, and then has the scanners closed
	out := os.Stdout
	if handle, err := strconv.ParseUint(os.Getenv(answersVariable), 10, 64); err == nil {
		out = os.NewFile(uintptr(handle), "answers")
	}
	return Serve(driver, os.Stdin, out)
}

var errHung = errors.New("it does not answer")

// process is one run of a program.
type process struct {
	requests io.WriteCloser
	answers  *bufio.Reader
	// end kills the program if it still runs, and says how it exited if that is known in time.
	end func() error
}

// start starts a program. It gets none of livescan's own variables, such as a password, but the libraries' paths.
func start(command *exec.Cmd, hosted bool) (*process, error) {
	theirInput, requests, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirInput.Close()
	answers, theirOutput, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, requests.Close())
	}
	defer theirOutput.Close()
	command.Stdin = theirInput
	command.Env = slices.DeleteFunc(command.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(strings.ToUpper(variable), "=")
		return strings.HasPrefix(name, "LIVESCAN_") && !strings.HasSuffix(name, "_LIBRARY")
	})
	hideConsole(command)
	if hosted {
		command.Env = append(command.Env, answersVariable+"="+strconv.FormatUint(inherit(command, theirOutput), 10))
	} else {
		command.Stdout = theirOutput
	}
	if err := command.Start(); err != nil {
		return nil, errors.Join(err, requests.Close(), answers.Close())
	}
	return &process{requests: requests, answers: newReader(answers), end: func() error {
		exited := make(chan error, 1)
		go func() {
			_ = command.Process.Kill() // it may have exited
			exited <- command.Wait()
			requests.Close()
			answers.Close()
		}()
		select {
		case err := <-exited:
			return err
		case <-time.After(time.Second): // a program that is stuck in a USB driver cannot even be killed
			return nil
		}
	}}, nil
}

// ask sends a request and reads its answer. After an error the process is of no further use.
func (p *process) ask(r request, spare *image.Gray, patience time.Duration) (answer, error) {
	type outcome struct {
		answer
		err error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		if o.err = json.NewEncoder(p.requests).Encode(r); o.err == nil {
			o.answer, o.err = readAnswer(p.answers, spare)
		}
		done <- o
	}()
	select {
	case o := <-done:
		return o.answer, o.err
	case <-time.After(patience):
		return answer{}, errHung
	}
}

// kill ends the process, and returns the best account of why that was needed.
func (p *process) kill(cause error) error {
	exit := p.end()
	switch {
	case errors.Is(cause, errHung), errors.Is(cause, errNonsense):
		return cause
	case exit != nil:
		return message.Errorf("it ended with %v", exit)
	}
	return errors.New("it ended")
}
