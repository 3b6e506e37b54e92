package io.typedmodbus.support;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Two pseudo-terminals joined like the ends of a serial cable. */
public final class PtyPair implements AutoCloseable {
  /** A pseudo-terminal that was opened with parity cannot be opened again. */
  public static final String SETTINGS = "115200 8N1";

  public final String near;
  public final String far;
  private final Path folder;
  private Program socat;

  public PtyPair() throws IOException, InterruptedException {
    Program.require("socat", "socat", "-V");
    folder = Files.createTempDirectory("pty");
    near = folder.resolve("near").toString();
    far = folder.resolve("far").toString();
    plugIn();
  }

  public void plugIn() throws IOException {
    socat =
        new Program(
            "socat", "-d", "-d", "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far);
    socat.awaitLine("starting data transfer loop");
  }

  public void unplug() throws IOException {
    socat.close();
    Files.deleteIfExists(Path.of(near));
    Files.deleteIfExists(Path.of(far));
  }

  /** Opens the far end for a test to play the other side. */
  public Peer farPeer() throws IOException {
    return new Peer(new FileInputStream(far), new FileOutputStream(far));
  }

  @Override
  public void close() throws IOException {
    unplug();
    Files.delete(folder);
  }
}
