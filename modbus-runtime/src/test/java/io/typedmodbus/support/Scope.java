package io.typedmodbus.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.SlaveHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Closes what a test opened, the last first. */
public final class Scope implements AfterEachCallback {
  public static final String LOOPBACK = "127.0.0.1";
  public static final Duration PATIENT = Duration.ofSeconds(20);

  private final Deque<AutoCloseable> owned = new ConcurrentLinkedDeque<>();

  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /** Starts a slave on a free port. */
  public ModbusSlave serve(UnaryOperator<SlaveBuilder> settings) {
    return own(settings.apply(ModbusSlave.tcp(LOOPBACK, 0)).start());
  }

  public ModbusMaster connect(int port, UnaryOperator<MasterBuilder> settings) {
    return own(settings.apply(ModbusMaster.tcp(LOOPBACK, port).timeout(PATIENT)).open());
  }

  /** Returns unit 1 of a new slave, and notes each request's PDU in the list. */
  public ModbusUnit unit(List<String> requests, SlaveHandler handler, SlaveHandler... more) {
    ModbusSlave slave =
        serve(
            builder ->
                builder
                    .unit(1, handler, more)
                    .afterRequest((request, verdict) -> requests.add(Hex.of(request.pdu()))));
    return connect(slave.port(), builder -> builder).unit(1);
  }

  /** Runs a task on its own thread. */
  public <T> Future<T> fork(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    Thread thread = new Thread(future, "test task");
    thread.setDaemon(true);
    thread.start();
    own(thread::interrupt);
    return future;
  }

  public static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENT.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left waiting for " + what).isPositive();
      LockSupport.parkNanos(1_000_000);
    }
  }

  /** Lets time pass where a pause is itself the fault being injected. */
  public static void injectPause(long millis) {
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }

  /** Returns the failure that a call ends with. */
  public static <T extends Throwable> T failureOf(Future<?> call, Class<T> type) {
    Throwable thrown = catchThrowable(() -> call.get(PATIENT.toSeconds(), TimeUnit.SECONDS));
    assertThat(thrown).isInstanceOf(ExecutionException.class).cause().isInstanceOf(type);
    return type.cast(thrown.getCause());
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
  }
}
