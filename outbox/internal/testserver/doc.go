// Package testserver stands in for an agency, with certificates and a token server of its own.
// It starts Debian's servers for a test: OpenSSH, Dovecot,
// aiosmtpd and pyftpdlib. Each listens on a free loopback port, runs without
// privileges in a folder of its own, and ends with the test. It needs Linux.
package testserver
