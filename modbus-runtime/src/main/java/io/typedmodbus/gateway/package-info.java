/** Forwarding between links. Start at {@link io.typedmodbus.gateway.ModbusGateway}. */
@NullMarked
package io.typedmodbus.gateway;

import org.jspecify.annotations.NullMarked;
