"""Plays a Modbus peer with pymodbus: pymodbus_peer.py server|client tcp|udp|serial FRAMING PORT."""
import asyncio
import sys

from pymodbus import diag_message, file_message, mei_message, other_message
from pymodbus.client import ModbusSerialClient, ModbusTcpClient, ModbusUdpClient
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.device import ModbusDeviceIdentification
from pymodbus.register_read_message import ReadWriteMultipleRegistersRequest
from pymodbus.register_write_message import MaskWriteRegisterRequest
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer, ModbusUdpServer
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer, ModbusSocketFramer

role, link, framing, port = sys.argv[1:]
framer = {"TCP": ModbusSocketFramer, "RTU": ModbusRtuFramer, "ASCII": ModbusAsciiFramer}[framing]


async def serve():
    def block(values):
        return ModbusSequentialDataBlock(0, values)

    unit = ModbusSlaveContext(
        hr=block([0x4366, 0x3334, 0x4180, 0]),
        ir=block([0x716D, 0, 0, 250]),
        co=block([False] * 16),
        di=block([True]),
        zero_mode=True,
    )
    context = ModbusServerContext(slaves={1: unit}, single=False)
    identity = ModbusDeviceIdentification(info={0: "Py", 1: "P-1", 2: "3.0"})
    if link == "serial":
        server = ModbusSerialServer(context, framer, identity, port=port, baudrate=115200)
        await server.start()
        print("ready 0", flush=True)
        await asyncio.sleep(120)
        return
    server = (ModbusTcpServer if link == "tcp" else ModbusUdpServer)(context, framer, identity, ("127.0.0.1", 0))
    task = asyncio.create_task(server.serve_forever())
    await server.serving
    socket = server.server.sockets[0] if link == "tcp" else server.protocol.get_extra_info("socket")
    print("ready", socket.getsockname()[1], flush=True)
    await asyncio.wait([task], timeout=120)


def ask():
    if link == "serial":
        client = ModbusSerialClient(port, framer, baudrate=115200, timeout=10)
    else:
        client = (ModbusTcpClient if link == "tcp" else ModbusUdpClient)("127.0.0.1", int(port), framer, timeout=10)
    client.connect()

    def send(request):
        request.unit_id = 1
        return client.execute(request)

    def digits(reply, count):
        return "".join(str(int(bit)) for bit in reply.bits[:count])

    print("01", digits(client.read_coils(0x13, 19, 1), 19))
    print("02", digits(client.read_discrete_inputs(0xC4, 22, 1), 22))
    print("03", client.read_holding_registers(0x6B, 3, 1).registers)
    print("04", client.read_input_registers(8, 1, 1).registers)
    print("05", client.write_coil(0xAC, True, 1).value)
    print("06", client.write_register(20, 0x12, 1).value)
    print("0F", client.write_coils(100, [True, False, True], 1).count)
    print("10", client.write_registers(21, [10, 258], 1).count)
    print("16", send(MaskWriteRegisterRequest(20, 0xF2, 0x25)).or_mask)
    both = ReadWriteMultipleRegistersRequest(read_address=20, read_count=4, write_address=23, write_registers=[7])
    print("17", send(both).registers)
    print("83", client.read_holding_registers(900, 1, 1).exception_code)
    if framing == "TCP":
        print("07", send(other_message.ReadExceptionStatusRequest()).status)
        print("08", list(send(diag_message.ReturnQueryDataRequest(0xA537)).message))
        print("0B", send(other_message.GetCommEventCounterRequest()).count)
        print("0C", send(other_message.GetCommEventLogRequest()).message_count)
        print("11", send(other_message.ReportSlaveIdRequest()).identifier[:1].hex())
        record = file_message.FileRecord(file_number=4, record_number=7, record_data=b"\x06\xaf")
        print("15", send(file_message.WriteFileRecordRequest([record])).records[0].record_data.hex())
        wanted = file_message.FileRecord(file_number=4, record_number=1, record_length=2)
        print("14", send(file_message.ReadFileRecordRequest([wanted])).records[0].record_data.hex())
        print("2B", send(mei_message.ReadDeviceInformationRequest(1, 0)).information)


if role == "server":
    asyncio.run(serve())
else:
    ask()
