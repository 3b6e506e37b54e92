package io.typedmodbus.link.line;

import org.jspecify.annotations.Nullable;

/**
 * Who is at the other end.
 *
 * @param role the role in its TLS certificate
 * @param address what a wire with many peers needs to send to this one
 */
public record Peer(String name, @Nullable String role, @Nullable Object address) {
  public static final Peer NOBODY = named("");

  public static Peer named(String name) {
    return new Peer(name, null, null);
  }
}
