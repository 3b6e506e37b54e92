package io.typedmodbus.slave.driver;

/** A running slave's hold on its link. */
public interface Endpoint extends AutoCloseable {
  /** Returns the bound port, or -1 if the link has none. */
  int port();

  int connections();

  @Override
  void close();
}
