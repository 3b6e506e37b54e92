package io.typedmodbus.sample.transfer;

import static io.typedmodbus.sample.transfer.FileTransfer.CHUNK;
import static io.typedmodbus.sample.transfer.FileTransfer.DATA;
import static io.typedmodbus.sample.transfer.FileTransfer.FUNCTION;
import static io.typedmodbus.sample.transfer.FileTransfer.HEADER;
import static io.typedmodbus.sample.transfer.FileTransfer.LONGEST_NAME;
import static io.typedmodbus.sample.transfer.FileTransfer.START;

import io.typedmodbus.master.ModbusUnit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Sends a file to one unit, or by broadcast to all. */
public final class FileSender {
  private static final long LARGEST_FILE = 0xFFFFFFFFL;

  private FileSender() {}

  /**
   * Sends a file under its own name. No frame is repeated, since they are not numbered: after a
   * failure, send the whole file again. A broadcast cannot tell who received it.
   *
   * @throws IOException if the file cannot be read, or the receiver refuses it
   */
  public static void send(ModbusUnit unit, Path file, FileTransfer.Progress progress)
      throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(file + " is no file; check the path");
    }
    String name = String.valueOf(file.getFileName());
    byte[] nameBytes = name.getBytes(StandardCharsets.UTF_8);
    long size = Files.size(file);
    if (nameBytes.length > LONGEST_NAME || size > LARGEST_FILE) {
      throw new IOException(
          file + " cannot be sent: a name may have 255 bytes, and a file must be under 4 GiB");
    }
    try (InputStream in = Files.newInputStream(file)) {
      exchange(
          unit,
          START,
          ByteBuffer.allocate(4 + nameBytes.length + 1).putInt((int) size).put(nameBytes).array(),
          name);
      long sent = 0;
      boolean more = true;
      while (more) {
        byte[] chunk = in.readNBytes(CHUNK);
        more = chunk.length == CHUNK;
        sent += chunk.length;
        if (more ? sent > size : sent != size) {
          throw new IOException(file + " changed while it was being sent; send it again");
        }
        exchange(
            unit,
            DATA,
            ByteBuffer.allocate(1 + chunk.length).put((byte) (more ? 1 : 0)).put(chunk).array(),
            name);
        progress.update(name, sent, size);
      }
    }
  }

  private static void exchange(ModbusUnit unit, int command, byte[] payload, String name)
      throws IOException {
    byte[] data =
        ByteBuffer.allocate(HEADER + payload.length)
            .putShort((short) command)
            .putShort((short) payload.length)
            .put(payload)
            .array();
    byte[] reply = unit.send(FUNCTION.request(data));
    if (!unit.isBroadcast() && !Arrays.equals(reply, new byte[] {0, (byte) command, 1})) {
      throw new IOException(
          unit
              + " refused "
              + (command == START ? "to take " : "a part of ")
              + name
              + "; its log says why, such as the name or the size");
    }
  }
}
