<?xml version="1.0" encoding="utf-8"?>
<!-- For Aravis's fake camera, over its registers. Unlike its own description, this one has what real
     cameras have: limits that depend on each other, locks, selectors and a 32-bit float. -->
<RegisterDescription ModelName="Coupled" VendorName="Sightline" StandardNameSpace="None" SchemaMajorVersion="1" SchemaMinorVersion="1" SchemaSubMinorVersion="0" MajorVersion="1" MinorVersion="0" SubMinorVersion="0" ProductGuid="0" VersionGuid="0" xmlns="http://www.genicam.org/GenApi/Version_1_1">
  <Category Name="Root"><pFeature>DeviceControl</pFeature><pFeature>ImageFormatControl</pFeature><pFeature>AcquisitionControl</pFeature><pFeature>AnalogControl</pFeature></Category>
  <Category Name="DeviceControl"><pFeature>DeviceVendorName</pFeature><pFeature>DeviceModelName</pFeature><pFeature>DeviceSerialNumber</pFeature><pFeature>DeviceUserID</pFeature><pFeature>Unbuilt</pFeature><pFeature>PayloadSize</pFeature><pFeature>CounterReset</pFeature></Category>
  <Category Name="ImageFormatControl"><pFeature>Width</pFeature><pFeature>Height</pFeature><pFeature>OffsetX</pFeature><pFeature>OffsetY</pFeature><pFeature>BinningHorizontal</pFeature><pFeature>PixelFormat</pFeature><pFeature>ReverseX</pFeature></Category>
  <Category Name="AcquisitionControl"><pFeature>AcquisitionMode</pFeature><pFeature>AcquisitionStart</pFeature><pFeature>AcquisitionStop</pFeature><pFeature>ExposureAuto</pFeature><pFeature>ExposureTime</pFeature><pFeature>AcquisitionFrameRateEnable</pFeature><pFeature>AcquisitionFrameRate</pFeature><pFeature>TriggerSelector</pFeature><pFeature>TriggerMode</pFeature><pFeature>TriggerSource</pFeature><pFeature>TriggerSoftware</pFeature></Category>
  <Category Name="AnalogControl"><pFeature>GainSelector</pFeature><pFeature>Gain</pFeature><pFeature>LUTControl</pFeature></Category>
  <Category Name="LUTControl"><pFeature>LUTSelector</pFeature><pFeature>LUTIndex</pFeature><pFeature>LUTValue</pFeature></Category>

  <StringReg Name="DeviceVendorName"><Address>0x48</Address><Length>32</Length><AccessMode>RO</AccessMode><pPort>Device</pPort></StringReg>
  <StringReg Name="DeviceModelName"><Address>0x68</Address><Length>32</Length><AccessMode>RO</AccessMode><pPort>Device</pPort></StringReg>
  <StringReg Name="DeviceSerialNumber"><Address>0xd8</Address><Length>16</Length><AccessMode>RO</AccessMode><pPort>Device</pPort></StringReg>
  <StringReg Name="DeviceUserID"><Address>0x5a0</Address><Length>32</Length><AccessMode>RW</AccessMode><pPort>Device</pPort></StringReg>
  <Integer Name="Unbuilt"><pIsImplemented>Never</pIsImplemented><Value>1</Value></Integer>
  <Integer Name="Never"><Value>0</Value></Integer>
  <Integer Name="TLParamsLocked"><Value>0</Value></Integer>
  <IntSwissKnife Name="PayloadSize"><pVariable Name="W">WidthReg</pVariable><pVariable Name="H">HeightReg</pVariable><pVariable Name="F">FormatReg</pVariable><Formula>W * H * ((F &gt;&gt; 16) &amp; 0xFF) / 8</Formula></IntSwissKnife>
  <Command Name="CounterReset"><Visibility>Expert</Visibility><pValue>CounterReg</pValue><CommandValue>7</CommandValue></Command>
  <!-- The fake has no latch. The relay fills in these registers, and without it they stay 0. -->
  <Command Name="TimestampLatch"><pValue>LatchReg</pValue><CommandValue>1</CommandValue></Command>
  <IntReg Name="LatchReg"><Address>0x4f4</Address><Length>4</Length><AccessMode>WO</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <IntReg Name="TimestampLatchValue"><Address>0x4f8</Address><Length>8</Length><AccessMode>RO</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <IntReg Name="CounterReg"><Address>0x4f0</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>

  <Integer Name="Width"><pIsLocked>TLParamsLocked</pIsLocked><pValue>WidthReg</pValue><Min>16</Min><pMax>WidthLimit</pMax><Inc>8</Inc></Integer>
  <Integer Name="OffsetX"><pValue>OffsetXReg</pValue><Min>0</Min><pMax>OffsetXLimit</pMax><Inc>8</Inc></Integer>
  <IntSwissKnife Name="WidthLimit"><pVariable Name="OFFSET">OffsetXReg</pVariable><pVariable Name="BINNING">BinningReg</pVariable><Formula>1024 / BINNING - OFFSET</Formula></IntSwissKnife>
  <IntSwissKnife Name="OffsetXLimit"><pVariable Name="SIZE">WidthReg</pVariable><pVariable Name="BINNING">BinningReg</pVariable><Formula>1024 / BINNING - SIZE</Formula></IntSwissKnife>
  <IntReg Name="WidthReg"><Address>0x100</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <IntReg Name="OffsetXReg"><Address>0x130</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Integer Name="Height"><pIsLocked>TLParamsLocked</pIsLocked><pValue>HeightReg</pValue><Min>16</Min><pMax>HeightLimit</pMax><Inc>8</Inc></Integer>
  <Integer Name="OffsetY"><pValue>OffsetYReg</pValue><Min>0</Min><pMax>OffsetYLimit</pMax><Inc>8</Inc></Integer>
  <IntSwissKnife Name="HeightLimit"><pVariable Name="OFFSET">OffsetYReg</pVariable><Formula>768 - OFFSET</Formula></IntSwissKnife>
  <IntSwissKnife Name="OffsetYLimit"><pVariable Name="SIZE">HeightReg</pVariable><Formula>768 - SIZE</Formula></IntSwissKnife>
  <IntReg Name="HeightReg"><Address>0x104</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <IntReg Name="OffsetYReg"><Address>0x134</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Integer Name="BinningHorizontal"><pIsLocked>TLParamsLocked</pIsLocked><pValue>BinningReg</pValue><Min>1</Min><Max>2</Max></Integer>
  <IntReg Name="BinningReg"><Address>0x108</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Enumeration Name="PixelFormat">
    <pIsLocked>TLParamsLocked</pIsLocked>
    <EnumEntry Name="Mono8"><Value>0x01080001</Value></EnumEntry>
    <EnumEntry Name="Mono16"><Value>0x01100007</Value></EnumEntry>
    <EnumEntry Name="BayerRG8"><Value>0x01080009</Value></EnumEntry>
    <EnumEntry Name="RGB8Packed"><Value>0x02180014</Value></EnumEntry>
    <EnumEntry Name="Coord3D_C16"><Value>0x011000B8</Value></EnumEntry>
    <pValue>FormatReg</pValue>
  </Enumeration>
  <IntReg Name="FormatReg"><Address>0x128</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Boolean Name="ReverseX"><Description>Mirrors the image.</Description><pIsLocked>TLParamsLocked</pIsLocked><pValue>ReverseReg</pValue></Boolean>
  <IntReg Name="ReverseReg"><Address>0x4e0</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>

  <Enumeration Name="AcquisitionMode">
    <EnumEntry Name="Continuous"><Value>1</Value></EnumEntry>
    <pValue>ModeReg</pValue>
  </Enumeration>
  <IntReg Name="ModeReg"><Address>0x12c</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Command Name="AcquisitionStart"><pValue>RunReg</pValue><CommandValue>1</CommandValue></Command>
  <Command Name="AcquisitionStop"><pValue>RunReg</pValue><CommandValue>0</CommandValue></Command>
  <IntReg Name="RunReg"><Address>0x124</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Enumeration Name="ExposureAuto">
    <EnumEntry Name="Off"><Value>0</Value></EnumEntry>
    <EnumEntry Name="Continuous"><Value>1</Value></EnumEntry>
    <pValue>AutoReg</pValue>
  </Enumeration>
  <IntReg Name="AutoReg"><Address>0x4e4</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <IntSwissKnife Name="AutoIsOn"><pVariable Name="AUTO">AutoReg</pVariable><Formula>AUTO = 1</Formula></IntSwissKnife>
  <Float Name="ExposureTime"><Description>How long the sensor collects light.</Description><pIsLocked>AutoIsOn</pIsLocked><pValue>ExposureInUs</pValue><Min>20</Min><Max>1000000</Max><Inc>20</Inc><Unit>us</Unit></Float>
  <Converter Name="ExposureInUs"><FormulaTo>FROM</FormulaTo><FormulaFrom>TO</FormulaFrom><pValue>ExposureReg</pValue></Converter>
  <IntReg Name="ExposureReg"><Address>0x120</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Boolean Name="AcquisitionFrameRateEnable"><pValue>RateOnReg</pValue></Boolean>
  <IntReg Name="RateOnReg"><Address>0x4e8</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Float Name="AcquisitionFrameRate"><pIsAvailable>RateOnReg</pIsAvailable><pValue>RateInHz</pValue><Min>1</Min><pMax>RateLimit</pMax></Float>
  <Converter Name="RateInHz"><FormulaTo>1000000 / FROM</FormulaTo><FormulaFrom>1000000 / TO</FormulaFrom><pValue>PeriodReg</pValue></Converter>
  <SwissKnife Name="RateLimit"><pVariable Name="US">ExposureReg</pVariable><Formula>(US &lt; 2000) ? 500 : (1000000 / US)</Formula></SwissKnife>
  <IntReg Name="PeriodReg"><Address>0x138</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Enumeration Name="TriggerSelector">
    <EnumEntry Name="AcquisitionStart"><Value>1</Value></EnumEntry>
    <EnumEntry Name="FrameStart"><Value>0</Value></EnumEntry>
    <pValue>TriggerChoice</pValue><pSelected>TriggerMode</pSelected><pSelected>TriggerSource</pSelected>
  </Enumeration>
  <Integer Name="TriggerChoice"><Value>1</Value></Integer>
  <Enumeration Name="TriggerMode">
    <EnumEntry Name="Off"><Value>0</Value></EnumEntry>
    <EnumEntry Name="On"><Value>1</Value></EnumEntry>
    <pValue>TriggerModeReg</pValue>
  </Enumeration>
  <IntReg Name="TriggerModeReg"><Address>0x300</Address><pIndex Offset="0x20">TriggerChoice</pIndex><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Enumeration Name="TriggerSource">
    <EnumEntry Name="Line0"><Value>0</Value></EnumEntry>
    <EnumEntry Name="Software"><Value>1</Value></EnumEntry>
    <pValue>TriggerSourceReg</pValue>
  </Enumeration>
  <IntReg Name="TriggerSourceReg"><Address>0x304</Address><pIndex Offset="0x20">TriggerChoice</pIndex><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Command Name="TriggerSoftware"><pValue>TriggerReg</pValue><CommandValue>1</CommandValue></Command>
  <IntReg Name="TriggerReg"><Address>0x30c</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>

  <Enumeration Name="GainSelector">
    <EnumEntry Name="Red"><Value>1</Value></EnumEntry>
    <EnumEntry Name="All"><Value>0</Value></EnumEntry>
    <EnumEntry Name="Blue"><Value>2</Value></EnumEntry>
    <pValue>GainChoice</pValue><pSelected>Gain</pSelected>
  </Enumeration>
  <IntReg Name="GainChoice"><Address>0x4ec</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>
  <Float Name="Gain"><pValue>GainReg</pValue><Min>0</Min><Max>24</Max><Unit>dB</Unit></Float>
  <FloatReg Name="GainReg"><Address>0x400</Address><pIndex Offset="4">GainChoice</pIndex><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Endianess>BigEndian</Endianess></FloatReg>
  <Enumeration Name="LUTSelector">
    <Visibility>Guru</Visibility>
    <EnumEntry Name="Luminance"><Value>0</Value></EnumEntry>
    <EnumEntry Name="Red"><Value>1</Value></EnumEntry>
    <pValue>Table</pValue><pSelected>LUTIndex</pSelected>
  </Enumeration>
  <Integer Name="Table"><Value>0</Value></Integer>
  <Integer Name="LUTIndex"><Visibility>Guru</Visibility><Value>0</Value><Min>0</Min><Max>15</Max><pSelected>LUTValue</pSelected></Integer>
  <Integer Name="LUTValue"><Visibility>Guru</Visibility><pValue>LUTReg</pValue><Min>0</Min><Max>255</Max></Integer>
  <IntSwissKnife Name="LUTPlace"><pVariable Name="TABLE">Table</pVariable><pVariable Name="INDEX">LUTIndex</pVariable><Formula>TABLE * 16 + INDEX</Formula></IntSwissKnife>
  <IntReg Name="LUTReg"><Address>0x500</Address><pIndex Offset="4">LUTPlace</pIndex><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>

  <Port Name="Device"/>
</RegisterDescription>
