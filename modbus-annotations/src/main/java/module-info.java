/** The annotations that describe a Modbus device. */
module io.typedmodbus.annotation {
  requires static org.jspecify;

  exports io.typedmodbus.annotation;
}
