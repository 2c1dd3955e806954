// The two ways to an insole. `choose` shows the browser's own list and gives a link:
// `open()` connects, `read(sink)` hands over bytes until the connection ends, and `close()` ends it for good.
(() => {
  const UART_SERVICE = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
  const SERIAL_BUFFER_BYTES = 1 << 20; // the default of 255 overflows while a figure is drawn
  const ONE_BAD_BYTE = ["FramingError", "ParityError"];
  const BYTES_LOST = ["BufferOverrunError", "BreakError"];

  async function serial({ baudRate }) {
    let port = await navigator.serial.requestPort();
    let [reader, closed] = [];
    const kindOf = (one) => JSON.stringify(one.getInfo());
    const [kind, known] = [kindOf(port), await navigator.serial.getPorts()];
    return {
      // A USB device that is plugged in again is a new port. One that was there all along is another device.
      async open() {
        const ports = await navigator.serial.getPorts();
        if (!ports.includes(port)) port = ports.find((one) => !known.includes(one) && kindOf(one) === kind) ?? port;
        await port.open({ baudRate, bufferSize: SERIAL_BUFFER_BYTES });
      },
      // After a fault on the line the port offers a new stream. After any other it is closed, to be opened afresh.
      async read(sink) {
        for (let done = false; !done && !closed && port.readable; ) {
          reader = port.readable.getReader();
          try {
            for (let value; ({ value, done } = await reader.read()), !done; ) sink.bytes(value);
          } catch (error) {
            if (ONE_BAD_BYTE.includes(error.name)) sink.spoil();
            else if (BYTES_LOST.includes(error.name)) sink.cut();
            else done = true;
            await new Promise((resume) => setTimeout(resume));
          } finally {
            reader.releaseLock();
          }
        }
        await port.close().catch(() => null);
      },
      close() {
        closed = true;
        reader?.cancel().catch(() => null);
      },
    };
  }

  async function bluetooth({ everyDevice }) {
    const listed = everyDevice ? { acceptAllDevices: true } : { filters: [{ services: [UART_SERVICE] }] };
    const device = await navigator.bluetooth.requestDevice({ ...listed, optionalServices: [UART_SERVICE] });
    let [printer, closed] = [];
    return {
      name: device.name,
      // Services and characteristics do not outlive a connection. Makers disagree on which of the two is "TX".
      async open() {
        try {
          const service = await (await device.gatt.connect()).getPrimaryService(UART_SERVICE);
          printer = (await service.getCharacteristics()).find(({ properties }) => properties.notify || properties.indicate);
          if (!printer) throw new DOMException("Nothing to listen to", "NotFoundError");
        } catch (error) {
          device.gatt.disconnect();
          throw error;
        }
      },
      // Listening comes first, since a device may print its column names as soon as it is asked to notify.
      async read(sink) {
        const ended = new AbortController();
        const { signal } = ended;
        await new Promise((end) => {
          printer.addEventListener("characteristicvaluechanged", (event) => sink.bytes(event.target.value), { signal });
          device.addEventListener("gattserverdisconnected", end, { signal });
          if (closed) end();
          else printer.startNotifications().catch(end);
        });
        ended.abort();
        device.gatt.disconnect();
      },
      close() {
        closed = true;
        device.gatt.disconnect();
      },
    };
  }

  footfall.links = {
    serial: { choose: serial, fault: () => "The port cannot be opened. Close any other program that uses it, such as a serial monitor." },
    bluetooth: {
      choose: bluetooth,
      fault: (error) =>
        error.name === "NotFoundError"
          ? "This device does not print over the Nordic UART service."
          : "The device did not answer. Check that it is on, near, and not connected to anything else.",
    },
  };
})();
