// Stand-ins for a serial port, a Nordic UART device and the screen lock, which keep the rules of their specifications.
// A test works them through `shoe`.
(() => {
  const UART = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
  const fault = (name) => new DOMException(name, name);
  const nextTask = () => new Promise((resume) => setTimeout(resume));
  const needsGesture = () => {
    if (!navigator.userActivation.isActive) throw fault("SecurityError");
  };
  const shoe = (window.shoe = {
    present: true,
    listener: null,
    openings: 0,
    subscriptions: 0,
    locks: new Set(),
    portInfo: { usbVendorId: 0x2341, usbProductId: 0x43 },
    refusal: null, // the message and name of the error with which a request for notifications fails
    cannotCallOff: false, // whether an attempt to connect outlives `disconnect`
    greeting: "", // what it prints as soon as it is asked
  });

  class Port {
    #state = "closed";
    #stream = null;
    #controller;
    gone = false;
    getInfo = () => ({ ...shoe.portInfo });

    async open({ baudRate, bufferSize = 255 }) {
      if (!(baudRate > 0 && baudRate < 2 ** 32 && bufferSize > 0)) throw new TypeError("Out of range.");
      if (this.#state !== "closed") throw fault("InvalidStateError");
      this.#state = "opening";
      await nextTask();
      this.#state = this.gone || shoe.taken ? "closed" : "opened";
      if (this.#state === "closed") throw fault("NetworkError");
      Object.assign(shoe, { baudRate, opened: this, openings: shoe.openings + 1 });
    }

    get readable() {
      if (this.#stream || this.#state !== "opened" || this.gone) return this.#stream;
      const start = (controller) => {
        this.#controller = controller;
        shoe.listener = (bytes) => controller.enqueue(bytes.slice());
      };
      const cancel = async () => {
        shoe.listener = null;
        await nextTask();
        this.#stream = null;
      };
      return (this.#stream = new ReadableStream({ type: "bytes", start, cancel }));
    }

    fail(name) {
      this.gone = name === "NetworkError";
      this.#controller.error(fault(name));
      this.#stream = shoe.listener = null;
    }

    async close() {
      if (this.#state !== "opened") throw fault("InvalidStateError");
      this.#state = "closing";
      await this.#stream?.cancel(); // refused while a reader holds it
      await nextTask();
      this.#state = "closed";
      shoe.opened = null;
    }
  }
  const twin = Object.assign(new Port(), { open: async () => (shoe.wrongPort = true) });
  let port = new Port();
  const serial = {
    requestPort: async () => (needsGesture(), port),
    getPorts: async () => [twin, port].filter((one) => !one.gone),
  };

  let allowedServices = [];
  let connection = null;
  const attempts = new Set();

  // A request fails if its connection ends meanwhile, and what an earlier connection gave is no longer valid.
  async function over(own) {
    if (!connection) throw fault("NetworkError");
    if (own !== connection) throw fault("InvalidStateError");
    await nextTask();
    if (own !== connection) throw fault("NetworkError");
  }

  // The receiver comes first and claims to notify too, though it never does.
  function characteristics(own) {
    const characteristic = (uuid, properties, startNotifications) => Object.assign(new EventTarget(), { uuid, properties, startNotifications });
    const receiver = characteristic(UART.replace("0001", "0002"), { write: true, notify: true }, () => over(own));
    const transmitter = characteristic(UART.replace("0001", "0003"), { notify: true }, async () => {
      await over(own);
      shoe.subscriptions++;
      if (shoe.refusal) throw new DOMException(...shoe.refusal);
      shoe.listener = (bytes) => {
        transmitter.value = new DataView(bytes.slice().buffer);
        transmitter.dispatchEvent(new Event("characteristicvaluechanged", { bubbles: true }));
      };
      if (shoe.greeting) shoe.listener(new TextEncoder().encode(shoe.greeting));
      return transmitter;
    });
    return [receiver, transmitter];
  }

  function dropConnection() {
    if (!connection) return;
    connection = shoe.listener = null;
    device.dispatchEvent(new Event("gattserverdisconnected", { bubbles: true }));
  }

  const gatt = {
    get connected() {
      return Boolean(connection);
    },
    // It waits for an absent device for ever, unless `disconnect` calls it off.
    connect() {
      return new Promise((resolve, reject) => {
        const attempt = {
          abort: () => reject(fault("AbortError")),
          succeed() {
            if (!attempts.delete(attempt)) return;
            connection ??= {};
            resolve(gatt);
          },
        };
        attempts.add(attempt);
        if (shoe.present) setTimeout(attempt.succeed);
      });
    },
    disconnect() {
      if (!shoe.cannotCallOff) {
        for (const attempt of attempts) attempt.abort();
        attempts.clear();
      }
      dropConnection();
    },
    async getPrimaryService(uuid) {
      if (!allowedServices.includes(uuid)) throw fault("SecurityError");
      const own = connection;
      await over(own);
      if (uuid !== UART) throw fault("NotFoundError");
      return { getCharacteristics: () => over(own).then(() => characteristics(own)) };
    },
  };
  const device = Object.assign(new EventTarget(), { name: "Left and right", gatt });
  const bluetooth = {
    getAvailability: async () => true,
    async requestDevice({ filters, acceptAllDevices = false, optionalServices = [] }) {
      if (Boolean(filters) === acceptAllDevices) throw new TypeError("Either filters or every device.");
      needsGesture();
      shoe.wasEveryDeviceListed = acceptAllDevices;
      allowedServices = [...optionalServices, ...(filters ?? []).flatMap((one) => one.services)];
      return device;
    },
  };

  class Sentinel extends EventTarget {
    released = false;

    async release() {
      if (!shoe.locks.delete(this)) return;
      this.released = true;
      this.dispatchEvent(new Event("release"));
    }
  }
  const wakeLock = {
    async request() {
      await nextTask();
      if (document.hidden) throw fault("NotAllowedError");
      const sentinel = new Sentinel();
      shoe.locks.add(sentinel);
      return sentinel;
    },
  };
  document.addEventListener("visibilitychange", () => document.hidden && shoe.releaseLocks());
  for (const [name, value] of Object.entries({ serial, bluetooth, wakeLock })) Object.defineProperty(navigator, name, { value, configurable: true });

  Object.assign(shoe, {
    async print(text, size) {
      const bytes = new TextEncoder().encode(text);
      for (let at = 0; at < bytes.length; at += size) shoe.listener(bytes.subarray(at, at + size));
      await nextTask();
    },
    leave() {
      shoe.present = false;
      if (shoe.opened) port.fail("NetworkError");
      dropConnection();
    },
    comeBack() {
      shoe.present = true;
      port = new Port();
      for (const attempt of attempts) attempt.succeed();
    },
    isAwaited: () => attempts.size > 0,
    releaseLocks() {
      for (const sentinel of shoe.locks) sentinel.release();
    },
    withdrawPermission() {
      device.gatt = null;
      shoe.leave();
    },
  });
})();
