<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-evenseat">
    <comment>EvenSeat project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="evenseat"/>
    <glob pattern="*.evenseat"/>
  </mime-type>
</mime-info>
