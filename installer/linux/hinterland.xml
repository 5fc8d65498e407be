<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hinterland">
    <comment>Hinterland project</comment>
    <icon name="hinterland"/>
    <glob pattern="*.hinterland"/>
  </mime-type>
</mime-info>
