import './embed-decoders.js';
