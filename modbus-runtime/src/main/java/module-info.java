/** Modbus masters, slaves and links, and what generated proxies and register maps stand on. */
module io.typedmodbus {
  requires transitive io.typedmodbus.annotation;
  requires com.fazecast.jSerialComm;
  requires static org.jspecify;

  exports io.typedmodbus;
  exports io.typedmodbus.device;
  exports io.typedmodbus.frame;
  exports io.typedmodbus.gateway;
  exports io.typedmodbus.link;
  exports io.typedmodbus.master;
  exports io.typedmodbus.pdu;
  exports io.typedmodbus.poll;
  exports io.typedmodbus.slave;
  exports io.typedmodbus.sunspec;
  exports io.typedmodbus.value;
}
