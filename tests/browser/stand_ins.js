// Stand-ins for a serial port and a Nordic UART device, which keep the rules of the two specifications.
(() => {
  const UART = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
  const fault = (name) => new DOMException(name, name);
  const needsGesture = () => {
    if (!navigator.userActivation.isActive) throw fault("SecurityError");
  };
  const shoe = (window.shoe = { present: true, listener: null, locks: 0, openings: 0 });

  class Port {
    #state = "closed";
    #stream = null;
    #controller;
    gone = false;
    getInfo = () => ({ usbVendorId: 0x2341, usbProductId: 0x43 });

    async open({ baudRate }) {
      if (this.#state !== "closed") throw fault("InvalidStateError");
      if (this.gone || shoe.taken) throw fault("NetworkError");
      [this.#state, shoe.baudRate, shoe.opened] = ["opened", baudRate, this];
      shoe.openings++;
    }

    get readable() {
      if (this.#stream || this.#state !== "opened" || this.gone) return this.#stream;
      const start = (controller) => {
        this.#controller = controller;
        shoe.listener = (bytes) => controller.enqueue(bytes.slice());
      };
      return (this.#stream = new ReadableStream({ type: "bytes", start, cancel: () => (this.#stream = shoe.listener = null) }));
    }

    fail(name) {
      this.gone = name === "NetworkError";
      this.#controller.error(fault(name));
      this.#stream = shoe.listener = null;
    }

    async close() {
      if (this.#stream?.locked) throw new TypeError("The stream is locked.");
      [this.#state, shoe.opened] = ["closed", null];
    }
  }
  const twin = Object.assign(new Port(), { open: async () => (shoe.wrongPort = true) });
  let port = new Port();
  const serial = {
    requestPort: async () => (needsGesture(), port),
    getPorts: async () => [twin, port].filter((one) => !one.gone),
  };

  const device = Object.assign(new EventTarget(), { name: "Left and right" });
  let allowed = [];
  function characteristics() {
    const printer = Object.assign(new EventTarget(), { properties: { notify: true } });
    const connection = device.gatt.connection;
    printer.startNotifications = async () => {
      if (!device.gatt.connected || connection !== device.gatt.connection) throw fault("InvalidStateError");
      shoe.listener = (bytes) => {
        printer.value = new DataView(bytes.slice().buffer);
        printer.dispatchEvent(new Event("characteristicvaluechanged"));
      };
    };
    return [{ properties: { write: true } }, printer];
  }
  device.gatt = {
    connection: 0,
    async connect() {
      if (!shoe.present) throw fault("NetworkError");
      return Object.assign(this, { connected: true, connection: this.connection + 1 });
    },
    disconnect() {
      if (!this.connected) return;
      [this.connected, shoe.listener] = [false, null];
      device.dispatchEvent(new Event("gattserverdisconnected"));
    },
    async getPrimaryService(uuid) {
      if (uuid !== UART || !allowed.includes(uuid)) throw fault("SecurityError");
      return { getCharacteristics: async () => characteristics() };
    },
  };
  const bluetooth = {
    async requestDevice({ filters, acceptAllDevices = false, optionalServices = [] }) {
      needsGesture();
      if (Boolean(filters) === acceptAllDevices) throw new TypeError("Either filters or every device.");
      allowed = [...optionalServices, ...(filters ?? []).flatMap((one) => one.services)];
      return device;
    },
  };
  const wakeLock = { request: async () => (shoe.locks++, { release: async () => shoe.locks-- }) };
  for (const [name, value] of Object.entries({ serial, bluetooth, wakeLock })) Object.defineProperty(navigator, name, { value, configurable: true });

  Object.assign(shoe, {
    async print(text, size) {
      const bytes = new TextEncoder().encode(text);
      for (let at = 0; at < bytes.length; at += size) shoe.listener(bytes.subarray(at, at + size));
      await new Promise((resume) => setTimeout(resume));
    },
    leave() {
      shoe.present = false;
      if (shoe.opened) port.fail("NetworkError");
      device.gatt.disconnect();
    },
    comeBack() {
      [shoe.present, port] = [true, new Port()];
    },
  });
})();
