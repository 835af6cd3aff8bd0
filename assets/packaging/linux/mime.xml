<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-heavy-iron-hip">
    <comment>Heavy Iron HIP/HOP archive</comment>
    <generic-icon name="package-x-generic"/>
    <magic><match type="string" offset="0" value="HIPA"/></magic>
    <glob pattern="*.hip"/>
    <glob pattern="*.hop"/>
  </mime-type>
  <mime-type type="application/x-heavy-iron-ho">
    <comment>Heavy Iron HO archive</comment>
    <generic-icon name="package-x-generic"/>
    <magic>
      <match type="string" offset="0" value="HEL\x1a"/>
      <match type="string" offset="0" value="HEB\x1a"/>
    </magic>
    <glob pattern="*.ho"/>
  </mime-type>
  <mime-type type="application/x-volition-vpp">
    <comment>Volition VPP archive</comment>
    <generic-icon name="package-x-generic"/>
    <magic><match type="little32" offset="0" value="0x51890ace"/></magic>
    <glob pattern="*.vpp"/>
  </mime-type>
  <mime-type type="application/x-volition-vbm">
    <comment>Volition bitmap</comment>
    <generic-icon name="image-x-generic"/>
    <magic><match type="string" offset="0" value=".vbm"/></magic>
    <glob pattern="*.vbm"/>
  </mime-type>
  <mime-type type="application/x-cavedog-hpi">
    <comment>Cavedog HPI archive</comment>
    <generic-icon name="package-x-generic"/>
    <magic><match type="string" offset="0" value="HAPI"/></magic>
    <glob pattern="*.hpi"/>
    <!-- Other programs use these too, so they count for less. -->
    <glob pattern="*.ufo" weight="40"/>
    <glob pattern="*.ccx" weight="40"/>
    <glob pattern="*.gp3" weight="40"/>
    <glob pattern="*.kmp" weight="40"/>
  </mime-type>
  <mime-type type="audio/x-fmod-fsb">
    <comment>FMOD sound bank</comment>
    <generic-icon name="audio-x-generic"/>
    <magic><match type="string" offset="0" value="FSB4"/></magic>
    <glob pattern="*.fsb" weight="40"/>
  </mime-type>
  <!-- Other programs open disc images too, so Rummage is only offered for them. -->
  <mime-type type="application/x-cd-image">
    <glob pattern="*.iso" weight="40"/>
    <glob pattern="*.xiso" weight="40"/>
  </mime-type>
  <mime-type type="application/x-gamecube-rom">
    <glob pattern="*.gcm" weight="40"/>
    <glob pattern="*.rvz" weight="40"/>
    <glob pattern="*.gcz" weight="40"/>
    <glob pattern="*.ciso" weight="40"/>
  </mime-type>
</mime-info>
