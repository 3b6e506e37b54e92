package io.typedmodbus.frame.internal;

/** A parser of frames whose last character can be changed, as function 08 does for ASCII. */
public interface Delimited {
  /** Has frames end in CR and this character, where they first end in CR and LF. */
  void endFramesWith(byte delimiter);
}
