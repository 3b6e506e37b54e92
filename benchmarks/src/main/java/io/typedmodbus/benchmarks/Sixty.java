package io.typedmodbus.benchmarks;

import io.typedmodbus.annotation.HoldingRegister;
import java.nio.ByteBuffer;

/** Sixty floats, with the conversions that one would write by hand. */
public class Sixty {
  @HoldingRegister(addr = 0)
  float f0;

  @HoldingRegister(addr = 2)
  float f1;

  @HoldingRegister(addr = 4)
  float f2;

  @HoldingRegister(addr = 6)
  float f3;

  @HoldingRegister(addr = 8)
  float f4;

  @HoldingRegister(addr = 10)
  float f5;

  @HoldingRegister(addr = 12)
  float f6;

  @HoldingRegister(addr = 14)
  float f7;

  @HoldingRegister(addr = 16)
  float f8;

  @HoldingRegister(addr = 18)
  float f9;

  @HoldingRegister(addr = 20)
  float f10;

  @HoldingRegister(addr = 22)
  float f11;

  @HoldingRegister(addr = 24)
  float f12;

  @HoldingRegister(addr = 26)
  float f13;

  @HoldingRegister(addr = 28)
  float f14;

  @HoldingRegister(addr = 30)
  float f15;

  @HoldingRegister(addr = 32)
  float f16;

  @HoldingRegister(addr = 34)
  float f17;

  @HoldingRegister(addr = 36)
  float f18;

  @HoldingRegister(addr = 38)
  float f19;

  @HoldingRegister(addr = 40)
  float f20;

  @HoldingRegister(addr = 42)
  float f21;

  @HoldingRegister(addr = 44)
  float f22;

  @HoldingRegister(addr = 46)
  float f23;

  @HoldingRegister(addr = 48)
  float f24;

  @HoldingRegister(addr = 50)
  float f25;

  @HoldingRegister(addr = 52)
  float f26;

  @HoldingRegister(addr = 54)
  float f27;

  @HoldingRegister(addr = 56)
  float f28;

  @HoldingRegister(addr = 58)
  float f29;

  @HoldingRegister(addr = 60)
  float f30;

  @HoldingRegister(addr = 62)
  float f31;

  @HoldingRegister(addr = 64)
  float f32;

  @HoldingRegister(addr = 66)
  float f33;

  @HoldingRegister(addr = 68)
  float f34;

  @HoldingRegister(addr = 70)
  float f35;

  @HoldingRegister(addr = 72)
  float f36;

  @HoldingRegister(addr = 74)
  float f37;

  @HoldingRegister(addr = 76)
  float f38;

  @HoldingRegister(addr = 78)
  float f39;

  @HoldingRegister(addr = 80)
  float f40;

  @HoldingRegister(addr = 82)
  float f41;

  @HoldingRegister(addr = 84)
  float f42;

  @HoldingRegister(addr = 86)
  float f43;

  @HoldingRegister(addr = 88)
  float f44;

  @HoldingRegister(addr = 90)
  float f45;

  @HoldingRegister(addr = 92)
  float f46;

  @HoldingRegister(addr = 94)
  float f47;

  @HoldingRegister(addr = 96)
  float f48;

  @HoldingRegister(addr = 98)
  float f49;

  @HoldingRegister(addr = 100)
  float f50;

  @HoldingRegister(addr = 102)
  float f51;

  @HoldingRegister(addr = 104)
  float f52;

  @HoldingRegister(addr = 106)
  float f53;

  @HoldingRegister(addr = 108)
  float f54;

  @HoldingRegister(addr = 110)
  float f55;

  @HoldingRegister(addr = 112)
  float f56;

  @HoldingRegister(addr = 114)
  float f57;

  @HoldingRegister(addr = 116)
  float f58;

  @HoldingRegister(addr = 118)
  float f59;

  static Sixty decode(ByteBuffer data) {
    Sixty model = new Sixty();
    model.f0 = data.getFloat();
    model.f1 = data.getFloat();
    model.f2 = data.getFloat();
    model.f3 = data.getFloat();
    model.f4 = data.getFloat();
    model.f5 = data.getFloat();
    model.f6 = data.getFloat();
    model.f7 = data.getFloat();
    model.f8 = data.getFloat();
    model.f9 = data.getFloat();
    model.f10 = data.getFloat();
    model.f11 = data.getFloat();
    model.f12 = data.getFloat();
    model.f13 = data.getFloat();
    model.f14 = data.getFloat();
    model.f15 = data.getFloat();
    model.f16 = data.getFloat();
    model.f17 = data.getFloat();
    model.f18 = data.getFloat();
    model.f19 = data.getFloat();
    model.f20 = data.getFloat();
    model.f21 = data.getFloat();
    model.f22 = data.getFloat();
    model.f23 = data.getFloat();
    model.f24 = data.getFloat();
    model.f25 = data.getFloat();
    model.f26 = data.getFloat();
    model.f27 = data.getFloat();
    model.f28 = data.getFloat();
    model.f29 = data.getFloat();
    model.f30 = data.getFloat();
    model.f31 = data.getFloat();
    model.f32 = data.getFloat();
    model.f33 = data.getFloat();
    model.f34 = data.getFloat();
    model.f35 = data.getFloat();
    model.f36 = data.getFloat();
    model.f37 = data.getFloat();
    model.f38 = data.getFloat();
    model.f39 = data.getFloat();
    model.f40 = data.getFloat();
    model.f41 = data.getFloat();
    model.f42 = data.getFloat();
    model.f43 = data.getFloat();
    model.f44 = data.getFloat();
    model.f45 = data.getFloat();
    model.f46 = data.getFloat();
    model.f47 = data.getFloat();
    model.f48 = data.getFloat();
    model.f49 = data.getFloat();
    model.f50 = data.getFloat();
    model.f51 = data.getFloat();
    model.f52 = data.getFloat();
    model.f53 = data.getFloat();
    model.f54 = data.getFloat();
    model.f55 = data.getFloat();
    model.f56 = data.getFloat();
    model.f57 = data.getFloat();
    model.f58 = data.getFloat();
    model.f59 = data.getFloat();
    return model;
  }

  synchronized void encode(ByteBuffer data) {
    data.putFloat(f0);
    data.putFloat(f1);
    data.putFloat(f2);
    data.putFloat(f3);
    data.putFloat(f4);
    data.putFloat(f5);
    data.putFloat(f6);
    data.putFloat(f7);
    data.putFloat(f8);
    data.putFloat(f9);
    data.putFloat(f10);
    data.putFloat(f11);
    data.putFloat(f12);
    data.putFloat(f13);
    data.putFloat(f14);
    data.putFloat(f15);
    data.putFloat(f16);
    data.putFloat(f17);
    data.putFloat(f18);
    data.putFloat(f19);
    data.putFloat(f20);
    data.putFloat(f21);
    data.putFloat(f22);
    data.putFloat(f23);
    data.putFloat(f24);
    data.putFloat(f25);
    data.putFloat(f26);
    data.putFloat(f27);
    data.putFloat(f28);
    data.putFloat(f29);
    data.putFloat(f30);
    data.putFloat(f31);
    data.putFloat(f32);
    data.putFloat(f33);
    data.putFloat(f34);
    data.putFloat(f35);
    data.putFloat(f36);
    data.putFloat(f37);
    data.putFloat(f38);
    data.putFloat(f39);
    data.putFloat(f40);
    data.putFloat(f41);
    data.putFloat(f42);
    data.putFloat(f43);
    data.putFloat(f44);
    data.putFloat(f45);
    data.putFloat(f46);
    data.putFloat(f47);
    data.putFloat(f48);
    data.putFloat(f49);
    data.putFloat(f50);
    data.putFloat(f51);
    data.putFloat(f52);
    data.putFloat(f53);
    data.putFloat(f54);
    data.putFloat(f55);
    data.putFloat(f56);
    data.putFloat(f57);
    data.putFloat(f58);
    data.putFloat(f59);
  }
}
