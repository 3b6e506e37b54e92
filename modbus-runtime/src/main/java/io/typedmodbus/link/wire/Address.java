package io.typedmodbus.link.wire;

import io.typedmodbus.pdu.internal.Check;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;

/** A host and port, looked up anew at each use since a device's address may change. */
public record Address(String host, int port) {
  public static Address of(String host, int port, int lowestPort) {
    if (host.isBlank()) {
      throw new IllegalArgumentException("the host needs a name or an address, such as 127.0.0.1");
    }
    return new Address(host, Check.range("the port", port, lowestPort, 0xFFFF));
  }

  public static String describe(SocketAddress address) {
    InetSocketAddress inet = (InetSocketAddress) address;
    return new Address(inet.getAddress().getHostAddress(), inet.getPort()).toString();
  }

  public InetSocketAddress resolve() throws UnknownHostException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UnknownHostException("the host name " + host + " is unknown");
    }
    return address;
  }

  /** Returns the family to bind with: the JDK's default would widen 0.0.0.0 to IPv6 too. */
  public static ProtocolFamily familyOf(InetSocketAddress address) {
    return address.getAddress() instanceof Inet4Address
        ? StandardProtocolFamily.INET
        : StandardProtocolFamily.INET6;
  }

  @Override
  public String toString() {
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }
}
