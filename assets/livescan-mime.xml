<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ansi-nist">
    <comment>ANSI/NIST fingerprint transaction</comment>
    <comment xml:lang="fr">Transaction d'empreintes ANSI/NIST</comment>
    <icon name="livescan"/>
    <glob pattern="*.eft"/>
    <glob pattern="*.an2"/>
    <glob pattern="*.ebts"/>
    <glob pattern="*.nist"/>
    <!-- The first field is the length, and after a group separator comes the second. -->
    <magic priority="50">
      <match type="string" offset="0" value="1.01:">
        <match type="string" offset="6:16" value="\0351.02:"/>
      </match>
      <match type="string" offset="0" value="1.001:">
        <match type="string" offset="7:17" value="\0351.002:"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
