package io.typedmodbus.quirks;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** A device on a TCP port that answers each request with bytes of a test's choosing. */
final class Scripted {
  final List<String> heard = new CopyOnWriteArrayList<>();
  final AtomicInteger connections = new AtomicInteger();
  final AtomicInteger endings = new AtomicInteger();
  volatile UnaryOperator<String> answers;
  volatile boolean closesAfterReply;

  private final Scope scope;
  private final ServerSocket server;

  Scripted(Scope scope, UnaryOperator<String> answers) throws IOException {
    this.scope = scope;
    this.answers = answers;
    this.server = scope.own(Peer.listen());
    assertThat(scope.fork(this::serve)).isNotDone();
  }

  /** One connection at a time; on loopback, each read is a whole request. */
  private Void serve() throws IOException {
    byte[] buffer = new byte[600];
    while (true) {
      try (Socket socket = server.accept()) {
        connections.incrementAndGet();
        socket.setTcpNoDelay(true);
        for (int count; (count = socket.getInputStream().read(buffer)) > 0; ) {
          String request = Hex.of(Arrays.copyOf(buffer, count));
          heard.add(request);
          socket.getOutputStream().write(Hex.bytes(answers.apply(request)));
          if (closesAfterReply) {
            // As devices do, it closes a moment later, with the next request unread.
            Scope.injectPause(30);
            break;
          }
        }
      } catch (SocketException reset) {
        if (server.isClosed()) {
          return null;
        }
      }
      endings.incrementAndGet();
    }
  }

  int port() {
    return server.getLocalPort();
  }

  ModbusUnit unit(Framing framing, UnaryOperator<MasterBuilder> settings) {
    return scope.connect(port(), builder -> settings.apply(builder.framing(framing))).unit(1);
  }
}
