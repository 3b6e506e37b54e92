package io.typedmodbus.master;

import io.typedmodbus.Counters;
import io.typedmodbus.LinkException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Check;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.internal.Address;
import io.typedmodbus.link.internal.Route;
import io.typedmodbus.pdu.internal.PduLengths;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One link to one or more devices. Open it once, share it among any number of threads and proxies,
 * and close it at the end; in between it reconnects by itself.
 *
 * <pre>{@code
 * try (ModbusMaster master = ModbusMaster.tcp("127.0.0.1", 502).open()) {
 *   int[] registers = master.unit(1).readHoldingRegisters(0, 2);
 * }
 * }</pre>
 */
public final class ModbusMaster implements AutoCloseable {
  private final MasterSettings settings;
  final Dispatcher dispatcher;
  private final Threads threads = Threads.lease();
  final PduLengths lengths;
  private final Connection connection;
  private final Monitor monitor;

  ModbusMaster(
      MasterSettings settings,
      PduLengths lengths,
      Monitor monitor,
      @Nullable Consumer<? super ConnectionState> stateListener) {
    this.settings = settings;
    this.monitor = monitor;
    this.lengths = lengths;
    this.connection = new Connection(settings, monitor, threads, stateListener);
    this.dispatcher = new Dispatcher(settings, connection, monitor, threads);
    connection.start(dispatcher::linkChanged, dispatcher::wireEnded);
  }

  /** Begins a master on a TCP connection, with TCP framing unless told. */
  public static MasterBuilder tcp(String host, int port) {
    Address address = Address.of(host, port, 1);
    return new MasterBuilder(Route.tcp(address), Framing.TCP, address);
  }

  /** Begins a master on UDP, with TCP framing unless told. */
  public static MasterBuilder udp(String host, int port) {
    return new MasterBuilder(Route.udp(Address.of(host, port, 1)), Framing.TCP, null);
  }

  /** Begins a master on a serial port, with settings such as "9600 8E1" and RTU unless told. */
  public static MasterBuilder serial(String port, String settings) {
    return serial(port, SerialSettings.parse(settings));
  }

  /** Begins a master on a serial port, with RTU framing unless told. */
  public static MasterBuilder serial(String port, SerialSettings settings) {
    return new MasterBuilder(Route.serial(port, settings), Framing.RTU, null);
  }

  /** Begins a master on an in-memory link, with TCP framing unless told. */
  public static MasterBuilder inMemory(InMemoryLink link) {
    return over("memory", link::openMasterEnd).framing(Framing.TCP);
  }

  /** Begins a master on your own link, named so in messages, with RTU framing unless told. */
  public static MasterBuilder over(String name, Link.Opener opener) {
    return new MasterBuilder(Route.over(name, opener), Framing.RTU, null);
  }

  /**
   * Returns the device with a unit id of 0 to 255. On a serial port, and with RTU or ASCII framing,
   * unit 0 is {@link #broadcast}.
   */
  public ModbusUnit unit(int id) {
    boolean broadcast = Check.unit(id) == 0 && settings.route().medium().isBus(settings.framing());
    return new ModbusUnit(this, id, broadcast, false, settings.timeout());
  }

  /** Returns all devices at once: writes go to unit 0 unanswered, and reads are refused. */
  public ModbusUnit broadcast() {
    return new ModbusUnit(this, 0, true, false, settings.timeout());
  }

  /** Returns where the link stands. */
  public ConnectionState state() {
    return connection.state();
  }

  /**
   * Waits until the link is open, and returns this master.
   *
   * @throws LinkException with the last reason, if it is not open in time
   */
  public ModbusMaster awaitConnected(Duration timeout) {
    await(Check.nanos("the time-out", timeout), true);
    return this;
  }

  void await(long timeoutNanos, boolean throughFailures) {
    Failure failure = connection.await(timeoutNanos, throughFailures);
    if (failure != null) {
      throw failure.toException(this + ": " + failure.detail(), false, false);
    }
  }

  /** Returns how many requests may await their replies at once. */
  public int maxInFlight() {
    return settings.maxInFlight();
  }

  /** Returns the live counters. */
  public Counters counters() {
    return monitor;
  }

  /** Fails all waiting calls with a {@link LinkException}, and frees the link. */
  @Override
  public void close() {
    dispatcher.close();
    connection.close();
    dispatcher.linkChanged(null);
    threads.close();
  }

  /** Returns the endpoint, such as "127.0.0.1:502". */
  @Override
  public String toString() {
    return settings.route().name();
  }
}
