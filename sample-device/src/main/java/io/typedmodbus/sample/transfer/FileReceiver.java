package io.typedmodbus.sample.transfer;

import static io.typedmodbus.sample.transfer.FileTransfer.DATA;
import static io.typedmodbus.sample.transfer.FileTransfer.FUNCTION;
import static io.typedmodbus.sample.transfer.FileTransfer.HEADER;
import static io.typedmodbus.sample.transfer.FileTransfer.LONGEST_NAME;
import static io.typedmodbus.sample.transfer.FileTransfer.START;

import io.typedmodbus.slave.SlaveHandler;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Receives files into one folder, one at a time. A file grows under a hidden name, and takes its
 * own only when it is complete, replacing any earlier one. Thread-safe.
 */
public final class FileReceiver implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(FileReceiver.class.getName());
  // Hidden files, what Windows takes for a device, stream or drive, and what hides in a terminal.
  private static final Pattern UNSAFE_NAME =
      Pattern.compile(
          "|\\..*|.*[\\p{C}:*?\"<>|].*|.*[. ]|(?i:con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?",
          Pattern.DOTALL);

  private record Transfer(Path target, Path part, FileChannel channel, long size) {}

  private final Path folder;
  private final long largestFile;
  private final FileTransfer.Progress progress;
  private @Nullable Transfer current;

  /** Creates a receiver of files up to a size in bytes, and its folder if that is missing. */
  public FileReceiver(Path folder, long largestFile, FileTransfer.Progress progress)
      throws IOException {
    this.folder = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    this.largestFile = largestFile;
    this.progress = progress;
  }

  /** Returns the handler to serve under a unit id, alone or beside others. */
  public SlaveHandler handler() {
    return SlaveHandler.of(FUNCTION, this::answer);
  }

  private synchronized byte[] answer(byte[] data) {
    ByteBuffer payload = ByteBuffer.wrap(data, HEADER, data.length - HEADER);
    byte status = 1;
    try {
      switch (ByteBuffer.wrap(data).getShort()) {
        case START -> start(payload);
        case DATA -> append(payload);
        default -> throw new IOException("the command is unknown");
      }
    } catch (IOException | BufferUnderflowException | InvalidPathException e) {
      LOG.log(System.Logger.Level.WARNING, "Refused a file: " + e);
      close();
      status = 0;
    }
    return new byte[] {data[0], data[1], status};
  }

  private void start(ByteBuffer payload) throws IOException {
    close();
    long size = Integer.toUnsignedLong(payload.getInt());
    if (size > largestFile) {
      throw new IOException("it has " + size + " bytes, and the limit is " + largestFile);
    }
    Path target = folder.resolve(nameIn(payload));
    Path part = folder.resolve("." + UUID.randomUUID() + ".part");
    current =
        new Transfer(
            target,
            part,
            FileChannel.open(part, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            size);
  }

  /** Returns the last part of the name, so that no path leads out of the folder. */
  private static String nameIn(ByteBuffer payload) throws IOException {
    int length = payload.remaining();
    String text = StandardCharsets.UTF_8.newDecoder().decode(payload).toString();
    if (length > LONGEST_NAME + 1 || !text.endsWith("\0")) {
      throw new IOException("its name must have at most 255 bytes, and then a NUL");
    }
    String name =
        text.substring(
            Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1, text.length() - 1);
    if (UNSAFE_NAME.matcher(name).matches()) {
      throw new IOException("its name is empty, hidden, or not allowed on every system");
    }
    return name;
  }

  private void append(ByteBuffer payload) throws IOException {
    Transfer transfer = current;
    if (transfer == null) {
      throw new IOException("data came without a start");
    }
    boolean last = payload.get() == 0;
    long received = transfer.channel.position() + payload.remaining();
    if (last ? received != transfer.size : received > transfer.size) {
      throw new IOException(received + " bytes came of the " + transfer.size + " announced");
    }
    while (payload.hasRemaining()) {
      transfer.channel.write(payload);
    }
    if (last) {
      transfer.channel.force(true);
      transfer.channel.close();
      Files.move(transfer.part, transfer.target, StandardCopyOption.ATOMIC_MOVE);
      current = null;
    }
    progress.update(String.valueOf(transfer.target.getFileName()), received, transfer.size);
  }

  /** Drops any unfinished file. */
  @Override
  public synchronized void close() {
    Transfer unfinished = current;
    current = null;
    if (unfinished != null) {
      try {
        unfinished.channel.close();
        Files.deleteIfExists(unfinished.part);
      } catch (IOException e) {
        LOG.log(System.Logger.Level.WARNING, "Cannot remove " + unfinished.part, e);
      }
    }
  }
}
