package io.typedmodbus.master;

/**
 * A way in which a device departs from the specification; see {@link MasterBuilder#tolerate}. A
 * quirk that the link's framing cannot have changes nothing. Later versions may add constants.
 */
public enum Quirk {
  /**
   * With TCP framing, it pads replies with bytes after the PDU, which the header's length counts.
   */
  TRAILING_BYTES,
  /** With TCP framing, the length in its header is wrong, so replies are framed by their PDU. */
  MBAP_LENGTH,
  /**
   * It confirms a write with another address or count. The value that it echoes to function 05 or
   * 06 must still be the one written.
   */
  WRITE_ECHO,
  /** With RTU framing, it sends and expects the high byte of the CRC first. */
  SWAPPED_CRC,
  /** It answers with another unit id, such as 0. */
  UNIT_ID,
  /** With TCP framing, it answers with another transaction id. */
  TRANSACTION_ID
}
