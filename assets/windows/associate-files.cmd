@echo off
rem Makes transaction files open in the livescan of this folder, for the current user.
setlocal
set "classes=HKCU\Software\Classes"
set "program=%~dp0livescan-window.exe"
reg add "%classes%\livescan.transaction" /f /ve /d "ANSI/NIST fingerprint transaction" >nul
reg add "%classes%\livescan.transaction\DefaultIcon" /f /ve /d "%program%,0" >nul
reg add "%classes%\livescan.transaction\shell\open\command" /f /ve /d "\"%program%\" \"%%1\"" >nul
for %%e in (eft an2 ebts nist) do reg add "%classes%\.%%e" /f /ve /d livescan.transaction >nul
if not errorlevel 1 echo Files ending in .eft, .an2, .ebts and .nist now open in livescan.
pause
