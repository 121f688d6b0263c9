package transport

import (
	"errors"
	"net"
	"net/url"
	"path/filepath"
	"strings"
)

// Parts is an endpoint's URL as a form shows it.
type Parts struct {
	// Scheme is "file" for a folder, which has only a Path.
	Scheme, Host, Port, User string
	// Path is the folder or mailbox. On a server it starts where the user signs in, unless it begins with a slash.
	Path string
}

// Parts takes the URL apart. What cannot be read is left empty.
func (e Endpoint) Parts() Parts {
	if path, isFolder := folderPath(e.URL); isFolder {
		return Parts{Scheme: "file", Path: path}
	}
	u, err := url.Parse(e.URL)
	if err != nil {
		return Parts{}
	}
	target := Target{Protocol: u.Scheme}
	return Parts{u.Scheme, u.Hostname(), u.Port(), u.User.Username(), target.serverPath(u.Path)}
}

// URL puts the parts together, or says which one is missing or faulty.
func (p Parts) URL() (string, error) {
	if p.Scheme == "file" {
		if !filepath.IsAbs(p.Path) {
			return "", errors.New("Give the folder's whole path, such as /srv/drop.")
		}
		return p.Path, nil
	}
	host := strings.Trim(p.Host, "[]")
	switch {
	case host == "" || strings.ContainsAny(host, "/@?#% ") || strings.Count(host, ":") == 1:
		return "", errors.New("Give only the server's name, such as prints.agency.example. " +
			"The port, user and folder have their own boxes.")
	case strings.Trim(p.Port, "0123456789") != "":
		return "", errBadPort
	}
	u := url.URL{Scheme: p.Scheme, Host: strings.TrimSuffix(net.JoinHostPort(host, p.Port), ":")}
	if p.User != "" {
		u.User = url.User(p.User)
	}
	switch {
	case p.Path == "":
	case p.Scheme != "sftp":
		u.Path = "/" + p.Path
	case strings.HasPrefix(p.Path, "/"):
		u.Path = p.Path
	default:
		u.Path = "/~/" + strings.TrimPrefix(p.Path, "~/")
	}
	return u.String(), nil
}
