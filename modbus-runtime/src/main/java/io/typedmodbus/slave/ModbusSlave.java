package io.typedmodbus.slave;

import io.typedmodbus.Counters;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.wire.Address;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.slave.driver.Endpoint;

/**
 * A running slave, or server. It keeps the JVM alive until it is closed. Thread-safe.
 *
 * <pre>{@code
 * try (ModbusSlave slave = ModbusSlave.tcp("127.0.0.1", 5020).unit(1, map).start()) {
 *   ...
 * }
 * }</pre>
 */
public final class ModbusSlave implements AutoCloseable {
  private final String name;
  private final Endpoint endpoint;
  private final Counters counters;

  ModbusSlave(String name, Endpoint endpoint, Counters counters) {
    this.name = name;
    this.endpoint = endpoint;
    this.counters = counters;
  }

  /**
   * Begins a slave from one value of a configuration, such as "tcp://0.0.0.0:502?readOnly". It is
   * written as for {@code ModbusMaster.at}, with settings that are named like the methods of {@link
   * SlaveBuilder}.
   *
   * @throws IllegalArgumentException if the text is no link, or has an unknown setting
   */
  public static SlaveBuilder at(String link) {
    return SlaveLocators.builder(link);
  }

  /**
   * Begins a slave that accepts TCP connections on just this address, with TCP framing unless told.
   * Port 0 takes any free one.
   */
  public static SlaveBuilder tcp(String host, int port) {
    return new SlaveBuilder(Route.tcp(Address.of(host, port, 0)), Framing.TCP);
  }

  /** Begins a slave on UDP, on just this address, with TCP framing unless told. */
  public static SlaveBuilder udp(String host, int port) {
    return new SlaveBuilder(Route.boundUdp(Address.of(host, port, 0)), Framing.TCP);
  }

  /** Begins a slave on a serial port, with settings such as "9600 8E1" and RTU unless told. */
  public static SlaveBuilder serial(String port, String settings) {
    return serial(port, SerialSettings.parse(settings));
  }

  /** Begins a slave on a serial port, with RTU framing unless told. */
  public static SlaveBuilder serial(String port, SerialSettings settings) {
    return new SlaveBuilder(Route.serial(port, settings), Framing.RTU);
  }

  /** Begins a slave on an in-memory link, with TCP framing unless told. */
  public static SlaveBuilder inMemory(InMemoryLink link) {
    return over("memory", link::openSlaveEnd).framing(Framing.TCP);
  }

  /** Begins a slave on your own link, named so in messages, with RTU framing unless told. */
  public static SlaveBuilder over(String name, Link.Opener opener) {
    return new SlaveBuilder(Route.over(name, opener), Framing.RTU);
  }

  /**
   * Returns the TCP or UDP port that is bound.
   *
   * @throws IllegalStateException on any other link
   */
  public int port() {
    if (endpoint.port() < 0) {
      throw new IllegalStateException(name + " has no port number; only TCP and UDP slaves do");
    }
    return endpoint.port();
  }

  /** Returns the number of open TCP connections; for another link, 1 while it is open. */
  public int connections() {
    return endpoint.connections();
  }

  /** Returns the live counters. */
  public Counters counters() {
    return counters;
  }

  /** Closes every connection and frees the address or port. */
  @Override
  public void close() {
    endpoint.close();
  }

  /** Returns the endpoint, such as "127.0.0.1:502". */
  @Override
  public String toString() {
    return name.replaceFirst(":0( |$)", ":" + endpoint.port() + "$1");
  }
}
