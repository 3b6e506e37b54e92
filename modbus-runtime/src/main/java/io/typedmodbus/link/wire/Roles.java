package io.typedmodbus.link.wire;

import io.typedmodbus.pdu.internal.Bytes;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Reads the role that Modbus/TCP Security puts into a certificate. */
final class Roles {
  private static final String ROLE_EXTENSION = "1.3.6.1.4.1.50316.802.1";
  private static final int OCTET_STRING = 0x04;
  private static final int UTF8_STRING = 0x0C;

  private Roles() {}

  /** Returns the role in the peer's certificate, or null if it has none that can be read. */
  static @Nullable String of(SSLSession session) {
    try {
      byte[] extension =
          session.getPeerCertificates()[0] instanceof X509Certificate certificate
              ? certificate.getExtensionValue(ROLE_EXTENSION)
              : null;
      byte[] text = content(UTF8_STRING, content(OCTET_STRING, extension));
      return text == null ? null : new String(text, StandardCharsets.UTF_8);
    } catch (SSLPeerUnverifiedException noCertificate) {
      return null;
    }
  }

  /** Returns the content of one DER element that has the tag and fills the bytes. */
  private static byte @Nullable [] content(int tag, byte @Nullable [] der) {
    if (der == null || der.length < 2 || der[0] != tag) {
      return null;
    }
    int lengthBytes = der[1] < 0 ? der[1] & 0x7F : 0;
    if (lengthBytes > 2 || der.length < 2 + lengthBytes) {
      return null;
    }
    int length = lengthBytes == 2 ? Bytes.u16(der, 2) : Bytes.u8(der, 1 + lengthBytes);
    return 2 + lengthBytes + length == der.length
        ? Arrays.copyOfRange(der, 2 + lengthBytes, der.length)
        : null;
  }
}
