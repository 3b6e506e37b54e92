package io.typedmodbus.benchmarks;

import static io.typedmodbus.annotation.DataType.FLOAT32;

import io.typedmodbus.annotation.HoldingRegister;
import java.nio.ByteBuffer;

/** Sixty doubles that are served as scaled floats. */
public class ScaledFloats {
  @HoldingRegister(addr = 0, type = FLOAT32, scale = 0.001)
  double f0 = 0.37;

  @HoldingRegister(addr = 2, type = FLOAT32, scale = 0.001)
  double f1 = 1.37;

  @HoldingRegister(addr = 4, type = FLOAT32, scale = 0.001)
  double f2 = 2.37;

  @HoldingRegister(addr = 6, type = FLOAT32, scale = 0.001)
  double f3 = 3.37;

  @HoldingRegister(addr = 8, type = FLOAT32, scale = 0.001)
  double f4 = 4.37;

  @HoldingRegister(addr = 10, type = FLOAT32, scale = 0.001)
  double f5 = 5.37;

  @HoldingRegister(addr = 12, type = FLOAT32, scale = 0.001)
  double f6 = 6.37;

  @HoldingRegister(addr = 14, type = FLOAT32, scale = 0.001)
  double f7 = 7.37;

  @HoldingRegister(addr = 16, type = FLOAT32, scale = 0.001)
  double f8 = 8.37;

  @HoldingRegister(addr = 18, type = FLOAT32, scale = 0.001)
  double f9 = 9.37;

  @HoldingRegister(addr = 20, type = FLOAT32, scale = 0.001)
  double f10 = 10.37;

  @HoldingRegister(addr = 22, type = FLOAT32, scale = 0.001)
  double f11 = 11.37;

  @HoldingRegister(addr = 24, type = FLOAT32, scale = 0.001)
  double f12 = 12.37;

  @HoldingRegister(addr = 26, type = FLOAT32, scale = 0.001)
  double f13 = 13.37;

  @HoldingRegister(addr = 28, type = FLOAT32, scale = 0.001)
  double f14 = 14.37;

  @HoldingRegister(addr = 30, type = FLOAT32, scale = 0.001)
  double f15 = 15.37;

  @HoldingRegister(addr = 32, type = FLOAT32, scale = 0.001)
  double f16 = 16.37;

  @HoldingRegister(addr = 34, type = FLOAT32, scale = 0.001)
  double f17 = 17.37;

  @HoldingRegister(addr = 36, type = FLOAT32, scale = 0.001)
  double f18 = 18.37;

  @HoldingRegister(addr = 38, type = FLOAT32, scale = 0.001)
  double f19 = 19.37;

  @HoldingRegister(addr = 40, type = FLOAT32, scale = 0.001)
  double f20 = 20.37;

  @HoldingRegister(addr = 42, type = FLOAT32, scale = 0.001)
  double f21 = 21.37;

  @HoldingRegister(addr = 44, type = FLOAT32, scale = 0.001)
  double f22 = 22.37;

  @HoldingRegister(addr = 46, type = FLOAT32, scale = 0.001)
  double f23 = 23.37;

  @HoldingRegister(addr = 48, type = FLOAT32, scale = 0.001)
  double f24 = 24.37;

  @HoldingRegister(addr = 50, type = FLOAT32, scale = 0.001)
  double f25 = 25.37;

  @HoldingRegister(addr = 52, type = FLOAT32, scale = 0.001)
  double f26 = 26.37;

  @HoldingRegister(addr = 54, type = FLOAT32, scale = 0.001)
  double f27 = 27.37;

  @HoldingRegister(addr = 56, type = FLOAT32, scale = 0.001)
  double f28 = 28.37;

  @HoldingRegister(addr = 58, type = FLOAT32, scale = 0.001)
  double f29 = 29.37;

  @HoldingRegister(addr = 60, type = FLOAT32, scale = 0.001)
  double f30 = 30.37;

  @HoldingRegister(addr = 62, type = FLOAT32, scale = 0.001)
  double f31 = 31.37;

  @HoldingRegister(addr = 64, type = FLOAT32, scale = 0.001)
  double f32 = 32.37;

  @HoldingRegister(addr = 66, type = FLOAT32, scale = 0.001)
  double f33 = 33.37;

  @HoldingRegister(addr = 68, type = FLOAT32, scale = 0.001)
  double f34 = 34.37;

  @HoldingRegister(addr = 70, type = FLOAT32, scale = 0.001)
  double f35 = 35.37;

  @HoldingRegister(addr = 72, type = FLOAT32, scale = 0.001)
  double f36 = 36.37;

  @HoldingRegister(addr = 74, type = FLOAT32, scale = 0.001)
  double f37 = 37.37;

  @HoldingRegister(addr = 76, type = FLOAT32, scale = 0.001)
  double f38 = 38.37;

  @HoldingRegister(addr = 78, type = FLOAT32, scale = 0.001)
  double f39 = 39.37;

  @HoldingRegister(addr = 80, type = FLOAT32, scale = 0.001)
  double f40 = 40.37;

  @HoldingRegister(addr = 82, type = FLOAT32, scale = 0.001)
  double f41 = 41.37;

  @HoldingRegister(addr = 84, type = FLOAT32, scale = 0.001)
  double f42 = 42.37;

  @HoldingRegister(addr = 86, type = FLOAT32, scale = 0.001)
  double f43 = 43.37;

  @HoldingRegister(addr = 88, type = FLOAT32, scale = 0.001)
  double f44 = 44.37;

  @HoldingRegister(addr = 90, type = FLOAT32, scale = 0.001)
  double f45 = 45.37;

  @HoldingRegister(addr = 92, type = FLOAT32, scale = 0.001)
  double f46 = 46.37;

  @HoldingRegister(addr = 94, type = FLOAT32, scale = 0.001)
  double f47 = 47.37;

  @HoldingRegister(addr = 96, type = FLOAT32, scale = 0.001)
  double f48 = 48.37;

  @HoldingRegister(addr = 98, type = FLOAT32, scale = 0.001)
  double f49 = 49.37;

  @HoldingRegister(addr = 100, type = FLOAT32, scale = 0.001)
  double f50 = 50.37;

  @HoldingRegister(addr = 102, type = FLOAT32, scale = 0.001)
  double f51 = 51.37;

  @HoldingRegister(addr = 104, type = FLOAT32, scale = 0.001)
  double f52 = 52.37;

  @HoldingRegister(addr = 106, type = FLOAT32, scale = 0.001)
  double f53 = 53.37;

  @HoldingRegister(addr = 108, type = FLOAT32, scale = 0.001)
  double f54 = 54.37;

  @HoldingRegister(addr = 110, type = FLOAT32, scale = 0.001)
  double f55 = 55.37;

  @HoldingRegister(addr = 112, type = FLOAT32, scale = 0.001)
  double f56 = 56.37;

  @HoldingRegister(addr = 114, type = FLOAT32, scale = 0.001)
  double f57 = 57.37;

  @HoldingRegister(addr = 116, type = FLOAT32, scale = 0.001)
  double f58 = 58.37;

  @HoldingRegister(addr = 118, type = FLOAT32, scale = 0.001)
  double f59 = 59.37;

  synchronized void encode(ByteBuffer data) {
    data.putFloat(2, ByHand.thousandths(f0));
    data.putFloat(6, ByHand.thousandths(f1));
    data.putFloat(10, ByHand.thousandths(f2));
    data.putFloat(14, ByHand.thousandths(f3));
    data.putFloat(18, ByHand.thousandths(f4));
    data.putFloat(22, ByHand.thousandths(f5));
    data.putFloat(26, ByHand.thousandths(f6));
    data.putFloat(30, ByHand.thousandths(f7));
    data.putFloat(34, ByHand.thousandths(f8));
    data.putFloat(38, ByHand.thousandths(f9));
    data.putFloat(42, ByHand.thousandths(f10));
    data.putFloat(46, ByHand.thousandths(f11));
    data.putFloat(50, ByHand.thousandths(f12));
    data.putFloat(54, ByHand.thousandths(f13));
    data.putFloat(58, ByHand.thousandths(f14));
    data.putFloat(62, ByHand.thousandths(f15));
    data.putFloat(66, ByHand.thousandths(f16));
    data.putFloat(70, ByHand.thousandths(f17));
    data.putFloat(74, ByHand.thousandths(f18));
    data.putFloat(78, ByHand.thousandths(f19));
    data.putFloat(82, ByHand.thousandths(f20));
    data.putFloat(86, ByHand.thousandths(f21));
    data.putFloat(90, ByHand.thousandths(f22));
    data.putFloat(94, ByHand.thousandths(f23));
    data.putFloat(98, ByHand.thousandths(f24));
    data.putFloat(102, ByHand.thousandths(f25));
    data.putFloat(106, ByHand.thousandths(f26));
    data.putFloat(110, ByHand.thousandths(f27));
    data.putFloat(114, ByHand.thousandths(f28));
    data.putFloat(118, ByHand.thousandths(f29));
    data.putFloat(122, ByHand.thousandths(f30));
    data.putFloat(126, ByHand.thousandths(f31));
    data.putFloat(130, ByHand.thousandths(f32));
    data.putFloat(134, ByHand.thousandths(f33));
    data.putFloat(138, ByHand.thousandths(f34));
    data.putFloat(142, ByHand.thousandths(f35));
    data.putFloat(146, ByHand.thousandths(f36));
    data.putFloat(150, ByHand.thousandths(f37));
    data.putFloat(154, ByHand.thousandths(f38));
    data.putFloat(158, ByHand.thousandths(f39));
    data.putFloat(162, ByHand.thousandths(f40));
    data.putFloat(166, ByHand.thousandths(f41));
    data.putFloat(170, ByHand.thousandths(f42));
    data.putFloat(174, ByHand.thousandths(f43));
    data.putFloat(178, ByHand.thousandths(f44));
    data.putFloat(182, ByHand.thousandths(f45));
    data.putFloat(186, ByHand.thousandths(f46));
    data.putFloat(190, ByHand.thousandths(f47));
    data.putFloat(194, ByHand.thousandths(f48));
    data.putFloat(198, ByHand.thousandths(f49));
    data.putFloat(202, ByHand.thousandths(f50));
    data.putFloat(206, ByHand.thousandths(f51));
    data.putFloat(210, ByHand.thousandths(f52));
    data.putFloat(214, ByHand.thousandths(f53));
    data.putFloat(218, ByHand.thousandths(f54));
    data.putFloat(222, ByHand.thousandths(f55));
    data.putFloat(226, ByHand.thousandths(f56));
    data.putFloat(230, ByHand.thousandths(f57));
    data.putFloat(234, ByHand.thousandths(f58));
    data.putFloat(238, ByHand.thousandths(f59));
  }
}
