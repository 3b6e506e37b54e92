package io.typedmodbus.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Loads jSerialComm. Left to itself, it runs a native library from a folder that every user may
 * write, and closes all ports as soon as the JVM begins to shut down.
 */
final class NativeLibrary {
  private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
  private static boolean loaded;

  private NativeLibrary() {}

  static synchronized void load(BooleanSupplier portsAreOpen) throws IOException {
    if (loaded) {
      return;
    }
    ThreadFactory usual = SerialPortThreadFactory.get();
    AtomicBoolean ownsHook = new AtomicBoolean();
    // The one thread that it makes while it loads is its shutdown hook.
    SerialPortThreadFactory.set(
        task ->
            usual.newThread(ownsHook.getAndSet(true) ? task : ShutdownHooks.sparingPorts(task)));
    try {
      if (usersChoseFolder()
          || !FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
        initialise();
      } else {
        initialiseInPrivateFolder();
      }
    } finally {
      SerialPortThreadFactory.set(usual);
    }
    if (!ownsHook.get()) {
      SerialPort.addShutdownHook(ShutdownHooks.delaying(portsAreOpen));
    }
    loaded = true;
  }

  private static boolean usersChoseFolder() {
    return System.getProperty("jSerialComm.library.path") != null
        || System.getProperty("fazecast.jSerialComm.appid") != null;
  }

  private static void initialise() {
    Log.debug("Using jSerialComm " + SerialPort.getVersion());
  }

  private static void initialiseInPrivateFolder() throws IOException {
    String shared = System.getProperty(TEMPORARY_FOLDER);
    Path own;
    try {
      own = Files.createTempDirectory("typed-modbus-");
    } catch (IOException readOnly) {
      own = Files.createTempDirectory(Path.of(System.getProperty("user.home")), ".typed-modbus-");
    }
    // jSerialComm has no setting for the folder, and reads this one only while it loads.
    System.setProperty(TEMPORARY_FOLDER, own.toString());
    try {
      initialise();
    } finally {
      System.setProperty(TEMPORARY_FOLDER, shared);
    }
    own.toFile().deleteOnExit();
    makePrivate(own.resolve("jSerialComm")).forEach(path -> path.toFile().deleteOnExit());
    // It turns to this folder where the temporary one allows no programs.
    makePrivate(Path.of(System.getProperty("user.home"), ".jSerialComm"));
  }

  /** Returns the folder and what is in it, parents first. */
  private static List<Path> makePrivate(Path folder) {
    try (Stream<Path> walk = Files.walk(folder)) {
      List<Path> paths = walk.filter(path -> !Files.isSymbolicLink(path)).toList();
      for (Path path : paths) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      }
      return paths;
    } catch (IOException | UncheckedIOException unused) {
      return List.of();
    }
  }
}
